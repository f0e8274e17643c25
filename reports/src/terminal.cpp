#include "terminal.hpp"

#include <fmt/core.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cstdlib>

#include "unicode.hpp"

namespace fdverify::reports {
namespace {

/// With the rule, the tally and a few notes, this many fit a screen of 24 lines.
constexpr std::size_t summary_rows = 16;

std::string painted(const std::string& text, Status status, const Terminal& terminal) {
  constexpr std::array colours{35, 31, 33, 32};  // magenta, red, yellow, green
  if (!terminal.colour) return text;
  return fmt::format("\x1b[1;{}m{}\x1b[0m", colours.at(static_cast<std::size_t>(status)), text);
}

/// The first line goes on from the caller's; the others are indented.
std::string hanging(const std::string& text, const std::string& indent) {
  std::string result;
  for (const std::string& line : lines_of(text)) {
    result += (result.empty() ? "" : indent) + line + '\n';
  }
  return result.empty() ? "\n" : result;
}

/// Later lines may be a log, and keep their shape.
std::string with_first_line_wrapped(const std::string& text, std::size_t width) {
  const std::size_t end = std::min(text.find('\n'), text.size());
  std::string result;
  for (const std::string& line : wrapped(text.substr(0, end), width)) result += line + '\n';
  return result + text.substr(std::min(end + 1, text.size()));
}

std::string summary_lines(const Report& report, const std::vector<std::size_t>& shown,
                          const Terminal& terminal) {
  std::size_t status_width = 0;
  std::size_t name_width = 0;
  for (const std::size_t i : shown) {
    status_width = std::max(status_width, headline(report.sections[i].status).size());
    name_width = std::max(name_width, display_width(one_line(report.sections[i].name)));
  }
  name_width = std::min(name_width, terminal.width / 2);

  std::string text;
  for (const std::size_t i : shown) {
    const Section& section = report.sections[i];
    std::string name = clipped(section.name, name_width);
    name.append(name_width - display_width(name), ' ');
    const std::string first_line = section.message.substr(0, section.message.find('\n'));
    text += painted(fmt::format("{:{}}", headline(section.status), status_width), section.status,
                    terminal) +
            clipped(fmt::format("  {}  {}", name, first_line), terminal.width - status_width) +
            '\n';
  }
  return text;
}

}  // namespace

bool is_terminal(int descriptor) {
  const char* const kind = std::getenv("TERM");
  return isatty(descriptor) == 1 && (kind == nullptr || std::string_view(kind) != "dumb");
}

Terminal standard_output() {
  constexpr std::size_t narrowest = 40;
  Terminal terminal;
  if (!is_terminal(STDOUT_FILENO)) return terminal;
  terminal.wrap = true;
  const char* const no_colour = std::getenv("NO_COLOR");
  terminal.colour = no_colour == nullptr || *no_colour == '\0';
  if (winsize size{}; ioctl(STDOUT_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0) {
    terminal.width = std::max<std::size_t>(size.ws_col, narrowest);
  }
  return terminal;
}

std::string to_text(const Section& section, const Terminal& terminal) {
  std::string text = painted(headline(section.status), section.status, terminal) + "  ";
  if (!section.name.empty()) text += one_line(section.name) + "  ";
  text += hanging(section.message, "  ");
  if (!section.title.empty()) text += "  title: " + one_line(section.title) + '\n';
  if (!section.table.rows.empty()) text += to_text(section.table);
  for (const Remark& finding : section.findings) {
    const std::string label = one_line(heading(finding));
    const bool alarming = finding.status && finding.status != Status::pass;
    const std::string indent = "    ";
    std::string words = label + ": " + finding.text;
    if (terminal.wrap) words = with_first_line_wrapped(words, terminal.width - indent.size());
    words = hanging(words, indent);
    if (alarming && words.starts_with(label)) {
      words.replace(0, label.size(), painted(label, *finding.status, terminal));
    }
    text += "  " + words;
  }
  return text;
}

std::string summary_text(const Report& report, const Terminal& terminal) {
  std::vector<std::size_t> shown = worst_first(report);
  const std::size_t not_passed = shown.size() - count(report, Status::pass);
  if (shown.size() > summary_rows) shown.resize(std::min(not_passed, summary_rows));
  if (report.sections.size() == 1) shown.clear();

  std::string text = summary_lines(report, shown, terminal);
  if (not_passed > summary_rows) {
    text += fmt::format("and {} more that did not pass\n", not_passed - summary_rows);
  }
  if (!text.empty()) text = "Summary\n" + text + '\n';
  return text + painted(headline(report.status), report.status, terminal) + "  " + tally(report) +
         '\n';
}

}  // namespace fdverify::reports
