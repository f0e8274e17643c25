#include "present/solution.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>

#include "files.hpp"
#include "formats.hpp"
#include "fdverify/internal/norms.hpp"
#include "present/run_plots.hpp"
#include "fdverify/internal/text.hpp"
#include "unicode.hpp"

namespace fdverify {
namespace {

std::string solution_header(const Case& study, const Recording& run) {
  std::vector<std::string> columns(axis_names.begin(), axis_names.begin() + run.points.dimension());
  const std::vector<std::string>& unknowns = study.problem.unknowns;
  for (const std::string& unknown : unknowns) columns.push_back(reports::csv_field(unknown));
  for (std::size_t k = 0; k < run.exact.size(); ++k) {
    for (const std::string word : {"exact", "error"}) {
      columns.push_back(unknowns.size() == 1 ? word : reports::csv_field(word + '_' + unknowns[k]));
    }
  }
  return join(columns, ",") + '\n';
}

/// Every digit of every point, in pieces, since a large grid's text dwarfs its values.
void write_solution_table(const Case& study, const Recording& run, reports::OutputFolder& folder) {
  constexpr std::size_t piece_bytes = std::size_t{1} << 20U;
  const std::filesystem::path draft = folder.new_draft();
  std::string text = solution_header(study, run);
  const auto add = [&](double value) { text += fmt::format("{},", value); };
  for (std::size_t i = 0; i < run.points.size(); ++i) {
    for (std::size_t d = 0; d < run.points.dimension(); ++d) add(run.points.coordinate(d, i));
    for (const std::vector<double>& values : run.values) add(values[i]);
    for (std::size_t k = 0; k < run.exact.size(); ++k) {
      add(run.exact[k][i]);
      add(run.values[k][i] - run.exact[k][i]);
    }
    text.back() = '\n';
    if (text.size() > piece_bytes || i + 1 == run.points.size()) {
      folder.add_to_draft(draft, "solution.csv", text);
      text.clear();
    }
  }
  folder.move_in(draft, "solution.csv");
}

struct UnknownSummary {
  double min = not_measured;
  double max = not_measured;
  Errors errors{};
};

UnknownSummary summarise_unknown(const Recording& run, std::size_t k) {
  const std::vector<double>& values = run.values[k];
  UnknownSummary summary;
  if (!std::isnan(max_abs(values))) {
    summary.min = *std::min_element(values.begin(), values.end());
    summary.max = *std::max_element(values.begin(), values.end());
  }
  if (!run.exact.empty()) {
    std::vector<double> weights(values.size());
    for (std::size_t i = 0; i < weights.size(); ++i) weights[i] = run.points.weight(i);
    const kernels::ErrorNorms norms = kernels::error_norms(values, weights, run.exact[k]);
    summary.errors = {norms.max, norms.l1, norms.l2};
  }
  return summary;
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
  return run.summary.status == RunStatus::finished && !run.values.empty() &&
         std::all_of(run.values.begin(), run.values.end(), [](const std::vector<double>& values) {
           return std::isfinite(max_abs(values));
         });
}

SolutionFiles write_solution(const Case& study, const Recording& run, bool animate,
                             reports::OutputFolder& folder, const PublishOptions& options) {
  if (run.values.empty()) return {};
  write_solution_table(study, run, folder);
  SolutionFiles written{.files = {(folder.root() / "solution.csv").string()}};
  const auto draw = [&](const std::vector<reports::PlotJob>& jobs) {
    const reports::Plots plots = reports::draw(jobs, folder);
    for (const std::string& file : plots.files) {
      if (!file.empty()) written.files.push_back((folder.root() / file).string());
    }
    return plots.trouble;
  };
  std::string trouble = options.plots ? draw(run_plots(study, run, options.plot_format)) : "";
  if (options.plots && trouble.empty() && written.files.size() == 1) {
    trouble = "no plots: they need finite values on a line or a grid";
  }
  if (animate) {
    if (const std::string failure = draw(run_animations(study, run)); !failure.empty()) {
      throw std::runtime_error("cannot animate; " + failure);
    }
  }
  written.notes = folder.notes();
  if (!trouble.empty()) written.notes.push_back(trouble);
  return written;
}

std::string solution_text(const Case& study, const Recording& run, const SolutionFiles& written) {
  const Resolution& resolution = run.resolution;
  std::string text = fmt::format("{}  n = {}, h = {:.4g}", study.name, resolution.n, resolution.h);
  if (study.problem.time) {
    text += fmt::format(", dt = {:.4g}, {} steps", resolution.dt, resolution.steps);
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
  for (std::size_t k = 0; k < run.values.size(); ++k) {
    const UnknownSummary summary = summarise_unknown(run, k);
    table.rows.push_back({{study.problem.unknowns[k]}});
    for (const double value : {summary.min, summary.max}) {
      table.rows.back().push_back({fmt::format("{:.6g}", value), true, value});
    }
    if (run.exact.empty()) continue;
    for (const double error : {summary.errors.max, summary.errors.l1, summary.errors.l2}) {
      table.rows.back().push_back({fmt::format("{:.4e}", error), true, error});
    }
  }
  if (!table.rows.empty()) text += reports::to_text(table);
  for (const std::string& file : written.files) text += "wrote " + file + '\n';
  return reports::printable(text);
}

std::string solution_json(const Case& study, const Recording& run, const SolutionFiles& written) {
  using Json = nlohmann::ordered_json;
  Json unknowns = Json::array();
  for (std::size_t k = 0; k < run.values.size(); ++k) {
    const UnknownSummary summary = summarise_unknown(run, k);
    const Errors& errors = summary.errors;
    unknowns.push_back({{"name", study.problem.unknowns[k]},
                        {"min", summary.min},
                        {"max", summary.max},
                        {"errors", {{"max", errors.max}, {"l1", errors.l1}, {"l2", errors.l2}}}});
  }
  const bool evolves = study.problem.time.has_value();
  const Json document{{"name", study.name},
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
