#include "present/solution.hpp"

#include <fmt/core.h>

#include <cmath>
#include <nlohmann/json.hpp>

#include "fdverify/internal/norms.hpp"
#include "fdverify/internal/text.hpp"
#include "files.hpp"
#include "formats.hpp"
#include "present/solution_plots.hpp"
#include "unicode.hpp"

namespace fdverify {
namespace {

std::string solution_header(const Case& spec, const Recording& run) {
  std::vector<std::string> columns(run.points.dimension());
  for (std::size_t d = 0; d < columns.size(); ++d) columns[d] = spec.problem.axis_name(d);
  const std::vector<std::string>& unknowns = spec.problem.unknowns;
  for (const std::string& unknown : unknowns) columns.push_back(reports::csv_field(unknown));
  for (std::size_t k = 0; k < spec.exact.size(); ++k) {
    for (const std::string word : {"exact", "error"}) {
      columns.push_back(unknowns.size() == 1 ? word : reports::csv_field(word + '_' + unknowns[k]));
    }
  }
  return join(columns, ",") + '\n';
}

/// Every digit of every point, in pieces, since a large grid's text dwarfs its values. Unknowns
/// with points of their own have rows of their own.
void write_solution_table(const Case& spec, const Recording& run, reports::OutputFolder& folder) {
  constexpr std::size_t piece_bytes = std::size_t{1} << 20U;
  const std::filesystem::path draft = folder.new_draft();
  std::string text = solution_header(spec, run);
  const auto& unknowns = run.layout.unknowns;
  for (auto sites = unknowns.begin(); sites != unknowns.end(); ++sites) {
    if (std::find(unknowns.begin(), sites, *sites) != sites) continue;
    const Points& points = (*sites)->points;
    for (std::size_t i = 0; i < points.size(); ++i) {
      const auto add_own = [&](const Field& field, std::size_t k) {
        text += unknowns[k] == *sites ? fmt::format("{},", run.part(field, k)[i]) : ",";
      };
      for (std::size_t d = 0; d < points.dimension(); ++d)
        text += fmt::format("{},", points.coordinate(d, i));
      for (std::size_t k = 0; k < unknowns.size(); ++k) add_own(run.values, k);
      for (std::size_t k = 0; k < run.errors.size(); ++k) {
        add_own(run.exact, k);
        add_own(run.error, k);
      }
      text.back() = '\n';
      if (text.size() > piece_bytes)
        folder.add_to_draft(draft, "solution.csv", std::exchange(text, {}));
    }
  }
  folder.add_to_draft(draft, "solution.csv", text);
  folder.move_in(draft, "solution.csv");
}

struct UnknownSummary {
  Interval range{};
  Errors errors{};
};

/// Empty if there was no frame.
std::vector<UnknownSummary> summarise_unknowns(const Recording& run) {
  std::vector<UnknownSummary> all;
  for (std::size_t k = 0; !run.values.empty() && k < run.layout.unknowns.size(); ++k) {
    all.push_back(
        {run.layout.has(k) ? extent(run.part(run.values, k)) : Interval{not_measured, not_measured},
         run.errors.empty() ? Errors{} : run.errors[k]});
  }
  return all;
}

std::string run_status_word(const Recording& run) {
  switch (run.summary.status) {
    case RunStatus::finished:
      return is_solved(run) ? "finished" : "non-finite";
    case RunStatus::blew_up:
      return "unstable";
    case RunStatus::timed_out:
      return "timeout";
    case RunStatus::crashed:
      break;
  }
  return "crash";
}

}  // namespace

bool is_solved(const Recording& run) {
  return run.finished() && !run.values.empty() && std::isfinite(max_abs(run.values));
}

SolutionFiles write_solution(const Case& spec, const Recording& run, bool animate,
                             reports::OutputFolder& folder, const PublishOptions& options) {
  if (run.values.empty()) return {};
  write_solution_table(spec, run, folder);
  SolutionFiles written{.files = {(folder.root() / "solution.csv").string()}};
  const auto draw = [&](const std::vector<reports::PlotJob>& jobs) {
    const reports::Plots plots = reports::draw(jobs, folder);
    for (const std::string& file : plots.files) {
      if (!file.empty()) written.files.push_back((folder.root() / file).string());
    }
    return plots.trouble;
  };
  std::string trouble = options.plots ? draw(solve_plots(spec, run, options.plot_format)) : "";
  if (options.plots && trouble.empty() && written.files.size() == 1) {
    trouble = "no plots: they need finite values";
  }
  if (animate) {
    if (const std::string failure = draw(solve_animations(spec, run)); !failure.empty()) {
      throw std::runtime_error("cannot animate; " + failure);
    }
  }
  written.notes = folder.notes();
  if (!trouble.empty()) written.notes.push_back(trouble);
  return written;
}

std::string solution_text(const Case& spec, const Recording& run, const SolutionFiles& written) {
  const Resolution& resolution = run.resolution;
  std::string text = spec.name + "  ";
  const bool has_grid = spec.problem.dimension() > 0;
  if (has_grid) text += fmt::format("n = {}, h = {:.4g}", resolution.n, resolution.h);
  if (spec.problem.time) {
    text += fmt::format("{}dt = {:.4g}, {} steps", has_grid ? ", " : "", resolution.dt,
                        resolution.steps);
    if (!run.values.empty()) text += fmt::format("; solution at t = {:.6g}", run.t);
  }
  text += '\n';
  if (!is_solved(run)) {
    text += fmt::format(
        "  {}: {}\n", run_status_word(run),
        run.summary.message.empty() ? "the solution holds NaN or infinity" : run.summary.message);
  }

  reports::Table table{.columns = {"unknown", "min", "max"}};
  if (!run.exact.empty()) {
    table.columns.insert(table.columns.end(), {"max error", "L1 error", "L2 error"});
  }
  for (const auto& [range, errors] : summarise_unknowns(run)) {
    table.rows.push_back({{spec.problem.unknowns[table.rows.size()]}});
    for (const double value : {range.lo, range.hi}) {
      table.rows.back().push_back({fmt::format("{:.6g}", value), true, value});
    }
    if (run.exact.empty()) continue;
    for (const double error : {errors.max, errors.l1, errors.l2}) {
      table.rows.back().push_back({fmt::format("{:.4e}", error), true, error});
    }
  }
  if (!table.rows.empty()) text += reports::to_text(table);
  for (const std::string& file : written.files) text += "wrote " + file + '\n';
  return reports::printable(text);
}

std::string solution_json(const Case& spec, const Recording& run, const SolutionFiles& written) {
  using Json = nlohmann::ordered_json;
  Json unknowns = Json::array();
  for (const auto& [range, errors] : summarise_unknowns(run)) {
    unknowns.push_back({{"name", spec.problem.unknowns[unknowns.size()]},
                        {"min", range.lo},
                        {"max", range.hi},
                        {"errors", {{"max", errors.max}, {"l1", errors.l1}, {"l2", errors.l2}}}});
  }
  const bool evolves = spec.problem.time.has_value();
  const Json document{{"name", spec.name},
                      {"status", run_status_word(run)},
                      {"message", run.summary.message},
                      {"n", run.resolution.n},
                      {"h", run.resolution.h},
                      {"dt", evolves ? run.resolution.dt : not_measured},
                      {"steps", run.resolution.steps},
                      {"t", evolves && !run.values.empty() ? run.t : not_measured},
                      {"unknowns", unknowns},
                      {"files", written.files}};
  return document.dump(2, ' ', false, Json::error_handler_t::replace) + '\n';
}

}  // namespace fdverify
