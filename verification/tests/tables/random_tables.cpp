// Whatever the layout, a table gives the orders that it was written with, or a refusal.
#include <fmt/core.h>

#include <algorithm>
#include <random>

#include "fdverify/internal/text.hpp"
#include "reading.hpp"

BOOST_AUTO_TEST_SUITE(random_tables)

using namespace fdverify;
using Cells = std::vector<std::string>;
using Grid = std::vector<Cells>;  ///< the header, then the rows

struct Study {
  Grid grid{};
  std::vector<double> orders{};
  TableOptions options{};
};

Study random_study(std::mt19937& random) {
  const auto pick = [&](const auto& choices) { return choices[random() % choices.size()]; };
  const std::size_t levels = 3 + random() % 4;
  std::vector<double> n{pick(std::array{4.0, 6.0, 10.0, 16.0})};
  while (n.size() < levels) n.push_back(n.back() * pick(std::array{2, 2, 3}));
  Study study;
  Grid columns;
  const auto add = [&](const std::string& name, const auto& cell) {
    columns.push_back({name});
    for (std::size_t i = 0; i < levels; ++i) columns.back().push_back(cell(i));
  };
  const auto extra = [&] {
    const auto kind = random() % 8;
    if (kind == 0) add("cpu", [&](auto i) { return fmt::format("{:.2f}", 0.013 * n[i] * n[i]); });
    if (kind == 1) add("iterations", [&](auto i) { return fmt::format("{}", 3 * n[i] + 7); });
    if (kind == 2) add("solver", [](auto) { return "cg"; });
    if (kind == 3) add("nu", [](auto) { return "0.01"; });
  };

  if (random() % 4 == 0) add("level", [](auto i) { return std::to_string(i); });
  const auto resolution = random() % 4;
  if (resolution == 0) study.options.dimension = 2;
  if (resolution == 0) add("cells", [&](auto i) { return fmt::format("{}", n[i] * n[i]); });
  if (resolution % 2 == 1) add("N", [&](auto i) { return fmt::format("{}", n[i]); });
  if (resolution > 1) add("h", [&](auto i) { return fmt::format("{:.6e}", 1 / n[i]); });
  extra();
  const std::string rate = pick(Cells{"", "", "order", "p"});
  const std::string gap = pick(Cells{"", "-", "NaN"});
  for (const char* name : {pick(std::array{"L2", "err_u", "L2 error"}), "Linf", "H1"}) {
    const double order = pick(std::array{1.0, 1.5, 2.0, 3.0});
    const double size = pick(std::array{0.37, 2.9, 41.3});
    study.orders.push_back(order);
    add(name, [&](auto i) { return fmt::format("{:.5e}", size / std::pow(n[i], order)); });
    const std::string rate_name = rate + std::string(study.orders.size() - 1, 'x');
    if (!rate.empty())
      add(rate_name, [&](auto i) { return i == 0 ? gap : fmt::format("{:.2f}", order); });
    if (random() % 2 == 0) break;
  }
  if (random() % 2 == 0) add("seconds", [&](auto i) { return fmt::format("{:.1f}", 0.3 * n[i]); });

  study.grid.resize(levels + 1);
  for (const Cells& column : columns) {
    for (std::size_t i = 0; i <= levels; ++i) study.grid[i].push_back(column[i]);
  }
  return study;
}

std::string separated(const Grid& grid, const char* between, const char* before = "",
                      const char* after = "") {
  std::string text;
  for (const Cells& row : grid) text += before + join(row, between) + after + '\n';
  return text;
}

std::string aligned(Grid grid, bool right) {
  for (std::size_t c = 0; c < grid[0].size(); ++c) {
    std::size_t width = 0;
    for (const Cells& row : grid) width = std::max(width, row[c].size());
    for (Cells& row : grid) row[c].insert(right ? 0 : row[c].size(), width - row[c].size(), ' ');
  }
  return separated(grid, "  ");
}

Grid with_index(Grid grid) {
  for (std::size_t i = 0; i < grid.size(); ++i)
    grid[i].insert(grid[i].begin(), i == 0 ? "" : std::to_string(i - 1));
  return grid;
}

Grid turned(const Grid& grid) {
  Grid rows(grid[0].size());
  for (const Cells& row : grid) {
    for (std::size_t c = 0; c < row.size(); ++c) rows[c].push_back(row[c]);
  }
  return rows;
}

/// Each cell with its name, and no header.
Grid named(const Grid& grid, const char* sign, const char* quote = "") {
  Grid rows(grid.size() - 1);
  for (std::size_t i = 1; i < grid.size(); ++i) {
    for (std::size_t c = 0; c < grid[i].size(); ++c) {
      const std::string& cell = grid[i][c];
      if (cell.empty()) continue;
      rows[i - 1].push_back(quote + grid[0][c] + quote + sign +
                            (is_digit(cell[0]) ? cell : quote + cell + quote));
    }
  }
  return rows;
}

Cells layouts_of(const Grid& grid) {
  std::string decimal_commas = separated(grid, ";");
  std::ranges::replace(decimal_commas, '.', ',');
  std::string records = '[' + separated(named(grid, ": ", "\""), ", ", "{", "},");
  records[records.size() - 2] = ']';
  return {separated(grid, ","),
          separated(with_index(grid), ","),
          decimal_commas,
          separated(grid, "\t"),
          separated(grid, " "),
          separated(grid, " ", "", ","),
          "# " + separated(grid, " "),
          separated(grid, " | ", "| ", " |"),
          separated(grid, " & ", "", " \\\\"),
          aligned(grid, false),
          "Run 2 of 3\n\n" + aligned(grid, true) + "\nranks seconds\n1 8.1\n2 4.2\n4 2.2\n",
          aligned(with_index(grid), true),
          separated(turned(grid), ","),
          separated(named(grid, " = "), ", "),
          separated(named(grid, ": "), "\n  "),
          separated(named(grid, ": ", "\""), ", ", "{", "}"),
          records};
}

BOOST_AUTO_TEST_CASE(the_right_orders_or_a_refusal) {
  constexpr int studies = 60;
  std::mt19937 random(1);
  std::vector<int> refusals;
  for (int trial = 0; trial < studies; ++trial) {
    const Study study = random_study(random);
    const Cells texts = layouts_of(study.grid);
    refusals.resize(texts.size());
    for (std::size_t layout = 0; layout < texts.size(); ++layout) {
      std::vector<TableSeries> found;
      try {
        found = testing::read_errors(texts[layout], study.options);
      } catch (const InputError& error) {
        BOOST_TEST_MESSAGE(texts[layout] << error.what());
        ++refusals[layout];
        continue;
      }
      bool right = found.size() == study.orders.size();
      for (std::size_t s = 0; right && s < found.size(); ++s) {
        const std::vector<SeriesPoint>& points = found[s].points;
        right = points.size() + 1 == study.grid.size() &&
                std::abs(std::log(points.front().value / points.back().value) /
                             std::log(points.front().spacing / points.back().spacing) -
                         study.orders[s]) < 1e-4;  // the errors have six digits
      }
      BOOST_TEST(right, texts[layout] << "was read as " << found.back().reading);
    }
  }
  for (std::size_t layout = 0; layout < refusals.size(); ++layout)
    BOOST_TEST(refusals[layout] <= studies / 5, "layout " << layout << ": " << refusals[layout]);
}

BOOST_AUTO_TEST_SUITE_END()
