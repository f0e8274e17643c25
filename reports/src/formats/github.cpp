#include <fmt/core.h>

#include <filesystem>

#include "formats.hpp"
#include "unicode.hpp"

namespace fdverify::reports {
namespace {

/// GitHub drops a step's summary if it passes 1 MiB, and the step may add more than this.
constexpr std::size_t summary_bytes = 500'000;

std::string command_data(const std::string& text) {
  return replace_all(replace_all(printable(text), "%", "%25"), "\n", "%0A");
}

std::string command_property(const std::string& text) {
  return replace_all(replace_all(command_data(text), ":", "%3A"), ",", "%2C");
}

std::string within_workspace(const std::string& file, const std::string& workspace) {
  std::error_code error;
  const std::filesystem::path whole = std::filesystem::absolute(file, error);
  const std::filesystem::path relative =
      std::filesystem::relative(whole, workspace.empty() ? "." : workspace, error);
  return relative.empty() || *relative.begin() == ".." ? file : relative.string();
}

}  // namespace

std::string github_summary(const Report& report) {
  std::string text =
      fmt::format("# fdverify: {}\n\n{}\n\n", headline(report.status), tally(report));
  bool whole = true;
  const auto add = [&](const std::string& part) {
    const bool fits = text.size() + part.size() <= summary_bytes;
    if (fits) text += part;
    whole = whole && fits;
  };
  for (const std::size_t i : worst_first(report)) {
    if (report.sections[i].status != Status::pass) add(to_markdown(report.sections[i]));
  }
  add(fmt::format("<details><summary>All cases</summary>\n\n{}\n</details>\n\n",
                  to_markdown(overview_worst_first(report))));
  return whole ? text : text + "The rest is too long for this page; see results.md.\n\n";
}

std::string github_annotations(const Report& report, const std::string& workspace) {
  std::string commands;
  for (const std::size_t i : worst_first(report)) {
    const Section& section = report.sections[i];
    if (section.status == Status::pass) break;
    commands += "::error ";
    if (!section.file.empty()) {
      commands +=
          fmt::format("file={},line={},",
                      command_property(within_workspace(section.file, workspace)), section.line);
    }
    commands += fmt::format("title={}::{}\n",
                            command_property(headline(section.status) + ' ' + section.name),
                            command_data(explanation(section)));
  }
  return commands;
}

}  // namespace fdverify::reports
