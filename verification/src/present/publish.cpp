#include "present/publish.hpp"

#include <cstdlib>
#include <iostream>

#include "fdverify/error.hpp"
#include "files.hpp"
#include "formats.hpp"
#include "present/pictures.hpp"
#include "present/sections.hpp"
#include "unicode.hpp"

namespace fdverify {
namespace {

constexpr const char* folder_owner = "run";
constexpr const char* logs_folder = "logs/";

std::string from_environment(const char* name) {
  const char* const value = std::getenv(name);
  return value == nullptr ? "" : value;
}

/// The logs that commands have left since the run began are the run's to remove next time.
void adopt_logs(const Results& results, reports::OutputFolder& folder) {
  for (const CaseResult& result : results.cases) {
    const std::string logs = logs_folder + reports::file_stem(result.name);
    std::error_code absent;
    for (const auto& log : std::filesystem::directory_iterator(folder.root() / logs, absent)) {
      if (log.path().extension() == ".log" && log.last_write_time(absent) >= folder.last_used()) {
        folder.adopt(logs + '/' + log.path().filename().string());
      }
    }
  }
}

/// A container may inherit the summary's path without its file, which is no reason to fail the run.
void tell_github(const reports::Report& report, bool json, std::vector<std::string>& notes) {
  if (from_environment("GITHUB_ACTIONS") == "true") {
    // The runner reads both streams.
    (json ? std::cerr : std::cout)
        << reports::github_annotations(report, from_environment("GITHUB_WORKSPACE"));
  }
  if (const std::string summary = from_environment("GITHUB_STEP_SUMMARY"); !summary.empty()) {
    try {
      reports::append_to_file(summary, reports::github_summary(report));
    } catch (const std::runtime_error& error) {
      notes.push_back(std::string("no step summary: ") + error.what());
    }
  }
}

}  // namespace

void prepare_output(const PublishOptions& options) {
  try {
    const reports::OutputFolder emptied(options.folder, folder_owner);
  } catch (const std::runtime_error& error) {
    throw InputError(std::string(error.what()) + "; choose another folder with --out");
  }
}

std::vector<std::string> publish(const Results& results,
                                 const std::vector<std::vector<reports::Figure>>& figures,
                                 const PublishOptions& options) {
  const reports::Report report = to_report(results);
  reports::OutputFolder folder(options.folder, folder_owner, logs_folder);
  adopt_logs(results, folder);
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
  tell_github(report, options.json, lines);
  lines.push_back("report: " + reports::one_line((folder.root() / "index.html").string()));
  return lines;
}

}  // namespace fdverify
