#include <fmt/core.h>

#include "formats.hpp"
#include "unicode.hpp"

namespace fdverify::reports {
namespace {

/// For text that does not begin a line, so only inline markup needs escaping.
std::string markdown_text(const std::string& text) {
  std::string escaped;
  for (const char c : one_line(text)) {
    if (c == '<' || c == '&') {
      escaped += c == '<' ? "&lt;" : "&amp;";
      continue;
    }
    if (std::string_view("\\`*_[]|~$#").find(c) != std::string_view::npos) escaped += '\\';
    escaped += c;
  }
  return escaped;
}

std::string markdown_cell(const Cell& cell) {
  const bool fits_a_span = !cell.text.empty() && cell.text.find_first_of("`|") == std::string::npos;
  return cell.code && fits_a_span ? '`' + one_line(cell.text) + '`' : markdown_text(cell.text);
}

/// Indented code has no closing mark that the text could forge.
std::string markdown_code(const std::string& text) {
  std::string block;
  for (const std::string& line : lines_of(text)) block += "    " + line + '\n';
  return block + '\n';
}

/// A paragraph for each. Text of several lines is a log or a caret diagnostic, and keeps its shape.
std::string markdown_remark(const std::string& label, const std::string& text) {
  const std::size_t end = text.find('\n');
  std::string paragraph =
      fmt::format("**{}:** {}\n\n", markdown_text(label), markdown_text(text.substr(0, end)));
  return end == std::string::npos ? paragraph : paragraph + markdown_code(text.substr(end + 1));
}

}  // namespace

std::string to_markdown(const Table& table) {
  std::string header = "|";
  std::string rule = "|";
  for (std::size_t k = 0; k < table.columns.size(); ++k) {
    header += ' ' + markdown_text(table.columns[k]) + " |";
    rule += is_numeric_column(table, k) ? "--:|" : "---|";
  }
  std::string text = header + '\n' + rule + '\n';
  for (const std::vector<Cell>& row : table.rows) {
    text += '|';
    for (const Cell& cell : row) text += ' ' + markdown_cell(cell) + " |";
    text += '\n';
  }
  return text;
}

std::string to_markdown(const Section& section) {
  std::string text = "## " + markdown_text(section.name);
  if (!section.title.empty()) text += ": " + markdown_text(section.title);
  text += "\n\n" + markdown_remark(headline(section.status), section.message);
  if (!section.table.rows.empty()) text += to_markdown(section.table) + '\n';
  for (const auto* remarks : {&section.findings, &section.facts}) {
    for (const Remark& remark : *remarks) text += markdown_remark(heading(remark), remark.text);
  }
  if (!section.reproduce.empty()) text += markdown_code(section.reproduce);
  return text;
}

std::string to_markdown(const Report& report) {
  std::string text = fmt::format("# fdverify: {}\n\n{}\n\n{}\n", headline(report.status),
                                 tally(report), to_markdown(overview_worst_first(report)));
  for (const std::size_t i : worst_first(report)) text += to_markdown(report.sections[i]);
  return text;
}

}  // namespace fdverify::reports
