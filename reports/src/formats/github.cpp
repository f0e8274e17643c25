#include <fmt/core.h>

#include <algorithm>
#include <filesystem>

#include "formats.hpp"
#include "unicode.hpp"

namespace fdverify::reports {
namespace {

/// GitHub drops a step's summary if it passes 1 MiB, and the step may add more than this.
constexpr std::size_t summary_bytes = 500'000;
/// GitHub keeps this many errors of a step, and drops the rest without a word.
constexpr std::size_t most_annotations = 10;

std::string command_data(const std::string& text) {
  return replace_all(replace_all(replace_all(printable(text), "##[", "## ["), "%", "%25"), "\n",
                     "%0A");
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
  const std::size_t not_passed = report.sections.size() - count(report, Status::pass);
  std::vector<std::size_t> shown = worst_first(report);
  shown.resize(std::min(not_passed, most_annotations));
  for (const std::size_t i : shown) {
    const Section& section = report.sections[i];
    std::string text = explanation(section);
    if (i == shown.back() && not_passed > shown.size()) {
      text += fmt::format("\n\nAnd {} more did not pass; see the step summary.",
                          not_passed - shown.size());
    }
    commands += "::error ";
    if (!section.file.empty()) {
      commands +=
          fmt::format("file={},line={},",
                      command_property(within_workspace(section.file, workspace)), section.line);
    }
    commands += fmt::format("title={}::{}\n",
                            command_property(headline(section.status) + ' ' + section.name),
                            command_data(text));
  }
  return commands;
}

// The runner obeys "##[" anywhere in a line, and "::" after any white space, Unicode's included.
std::string CommandDefuser::operator()(std::string_view piece) {
  std::string text;
  for (const char c : piece) {
    if (c == '[' && hashes_ >= 2) {
      text += json_ ? "\\u005b" : " [";
    } else if (c == ':' && lead_ == Lead::colon) {
      text += " :";
    } else {
      text += c;
    }
    hashes_ = c == '#' ? hashes_ + 1 : 0;
    const auto byte = static_cast<unsigned char>(c);
    if (c == '\n' || c == '\r') {
      lead_ = Lead::blank;
    } else if (lead_ != Lead::blank || (byte > ' ' && byte < 0x80)) {
      lead_ = lead_ == Lead::blank && c == ':' ? Lead::colon : Lead::text;
    }
  }
  return text;
}

}  // namespace fdverify::reports
