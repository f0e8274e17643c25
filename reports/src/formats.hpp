#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "report.hpp"

namespace fdverify::reports {

/// RFC 4180. Text that a spreadsheet would run as a formula gets a leading apostrophe.
std::string to_csv(const Table& table);
std::string csv_field(const std::string& text);

std::string to_markdown(const Table& table);
/// The overview and every section, the worst first.
std::string to_markdown(const Report& report);
std::string to_markdown(const Section& section);

/// A whole document, with a booktabs table for each section that can be copied out of it.
std::string to_latex(const Report& report);

/// Anything but a pass is a failure or an error there, so that no CI reader shows it green.
std::string to_junit(const Report& report);

/// Markdown for $GITHUB_STEP_SUMMARY, within the size that GitHub takes.
std::string github_summary(const Report& report);

/// A workflow command for each section that did not pass: the ten worst, and a count of the rest.
/// Files are named relative to the workspace, and the line is the one that the message names.
std::string github_annotations(const Report& report, const std::string& workspace);

/// Passes a stream on, piece by piece, with a space in whatever GitHub's runner would take for a
/// workflow command. JSON gets an escape instead, and so keeps its meaning.
class CommandDefuser {
 public:
  explicit CommandDefuser(bool json) : json_(json) {}
  std::string operator()(std::string_view piece);

 private:
  enum class Lead : std::uint8_t { blank, colon, text };  ///< what the line has held so far

  bool json_;
  Lead lead_ = Lead::blank;
  std::size_t hashes_ = 0;
};

}  // namespace fdverify::reports
