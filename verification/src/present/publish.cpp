#include "present/publish.hpp"

#include <cstdlib>

#include "fdverify/error.hpp"
#include "files.hpp"
#include "formats.hpp"
#include "present/pictures.hpp"
#include "present/sections.hpp"
#include "unicode.hpp"

namespace fdverify {
namespace {

std::string from_environment(const char* name) {
  const char* const value = std::getenv(name);
  return value == nullptr ? "" : value;
}

/// A container may inherit the summary's path without its file, which is no reason to fail the run.
void add_step_summary(const reports::Report& report, std::vector<std::string>& notes) {
  const std::string summary = from_environment("GITHUB_STEP_SUMMARY");
  if (summary.empty()) return;
  try {
    reports::append_to_file(summary, reports::github_summary(report));
  } catch (const std::runtime_error& error) {
    notes.push_back(std::string("no step summary: ") + error.what());
  }
}

}  // namespace

bool is_github_actions() { return from_environment("GITHUB_ACTIONS") == "true"; }

reports::OutputFolder open_output(const PublishOptions& options, bool keep_logs) {
  try {
    return {options.folder, "run", keep_logs ? "logs/" : ""};
  } catch (const std::runtime_error& error) {
    throw InputError(std::string(error.what()) + "; choose another folder with --out");
  }
}

Published publish(const Results& results, const std::vector<std::vector<reports::Figure>>& figures,
                  const PublishOptions& options, reports::OutputFolder& folder) {
  const reports::Report report = to_report(results);
  folder.write("results.json", to_json(results));
  folder.write("junit.xml", reports::to_junit(report));
  folder.write("results.csv", reports::to_csv(levels_table(results)));
  folder.write("results.md", reports::to_markdown(report));
  folder.write("results.tex", reports::to_latex(report));
  const reports::PageExtras extras =
      options.plots ? draw_pictures(results, figures, options.plot_format, folder)
                    : reports::PageExtras{};
  folder.write("index.html", reports::to_html(report, extras));

  std::vector<std::string> lines = folder.notes();
  lines.insert(lines.end(), extras.notes.begin(), extras.notes.end());
  add_step_summary(report, lines);
  lines.push_back("report: " + reports::one_line((folder.root() / "index.html").string()));
  return {std::move(lines), is_github_actions() ? reports::github_annotations(
                                                      report, from_environment("GITHUB_WORKSPACE"))
                                                : ""};
}

}  // namespace fdverify
