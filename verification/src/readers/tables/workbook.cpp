// Office Open XML spreadsheets (.xlsx). Each sheet becomes lines of text between tabs, so that a
// line's number is its row's.
#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <pugixml.hpp>

#include "fdverify/error.hpp"
#include "readers/characters.hpp"
#include "readers/tables/blocks.hpp"
#include "readers/zip.hpp"

namespace fdverify {
namespace {

/// The parts of a workbook, of which only so much is expanded in all.
class WorkbookParts {
 public:
  explicit WorkbookParts(const std::string& bytes) : members_(zip_members(bytes)) {}

  /// The document has no root if there is no such part.
  pugi::xml_document read(const std::string& name) {
    pugi::xml_document document;
    const auto member = std::ranges::find(members_, name, &ZipMember::name);
    if (member == members_.end()) return document;
    constexpr std::size_t most_xml = 4 * most_table_bytes;  // markup is most of a sheet
    limit_table(std::min<std::uint64_t>(member->size, most_xml + 1) + expanded_, most_xml,
                "bytes once expanded");
    const std::string xml = unzipped(*member, most_xml);
    expanded_ += xml.size();
    const pugi::xml_parse_result result = document.load_buffer(xml.data(), xml.size());
    if (!result)
      throw InputError(fmt::format("its part {} is damaged: {}", name, result.description()));
    return document;
  }

 private:
  std::vector<ZipMember> members_;
  std::size_t expanded_ = 0;
};

/// Some writers give each name a prefix, as in x:row.
bool has_local_name(std::string_view name, std::string_view local) {
  return name.substr(name.find(':') + 1) == local;
}

pugi::xml_node child_named(const pugi::xml_node& parent, std::string_view local) {
  return parent.find_child(
      [&](const pugi::xml_node& n) { return has_local_name(n.name(), local); });
}

/// Formatted text comes in runs.
std::string rich_text(const pugi::xml_node& item) {
  std::string text = child_named(item, "t").child_value();
  for (const pugi::xml_node& run : item) {
    if (has_local_name(run.name(), "r")) text += child_named(run, "t").child_value();
  }
  return cell_of(text).text;
}

std::string sheet_cell(const pugi::xml_node& cell, const std::vector<std::string>& shared) {
  const std::string_view type = cell.attribute("t").value();
  const pugi::xml_text value = child_named(cell, "v").text();
  if (type == "inlineStr") return rich_text(child_named(cell, "is"));
  if (type == "s" && !value.empty()) {
    if (value.as_uint() >= shared.size()) throw InputError("a cell's text is missing from it");
    return shared[value.as_uint()];
  }
  if (type == "b") return value.as_bool() ? "true" : "false";
  // A formula has no value until a spreadsheet program has saved the file.
  const pugi::xml_node formula = child_named(cell, "f");
  const bool pending = value.empty() && !formula.empty() && type != "str";
  return cell_of(pending ? std::string("=") + formula.child_value() : value.get()).text;
}

/// From 0 for A; `next` if the cell does not say.
std::size_t sheet_column(std::string_view reference, std::size_t next) {
  std::size_t column = 0;
  for (const char letter : reference.substr(0, 3)) {
    if (letter < 'A' || letter > 'Z') break;
    column = 26 * column + static_cast<std::size_t>(letter - 'A') + 1;
  }
  return column == 0 ? next : column - 1;
}

/// `bytes` counts the text of all sheets, since many cells can share one long string.
std::string sheet_text(const pugi::xml_node& sheet, const std::vector<std::string>& shared,
                       std::size_t& bytes) {
  std::string text;
  std::size_t lines = 0;
  std::size_t number = 0;
  for (const pugi::xml_node& row : child_named(sheet, "sheetData")) {
    number = std::max<std::size_t>(row.attribute("r").as_uint(), number + 1);
    std::vector<std::string> cells;
    std::size_t column = 0;
    for (const pugi::xml_node& cell : row) {
      column = sheet_column(cell.attribute("r").value(), column) + 1;
      const std::string value =
          with_replaced(sheet_cell(cell, shared), {{"\t", " "}, {"\n", " "}, {"\"", "'"}});
      if (value.empty()) continue;
      limit_table(column, most_table_columns, "columns");
      limit_table(bytes += value.size(), most_table_bytes, "bytes of text");
      cells.resize(std::max(cells.size(), column));
      // In quotes, "# cells" is no comment.
      cells[column - 1] = value.starts_with("# ") && column == 1 ? '"' + value + '"' : value;
    }
    if (cells.empty()) continue;
    limit_table(number, most_table_rows, "rows");
    limit_table(bytes += cells.size() + number - lines, most_table_bytes, "bytes of text");
    text += std::string(number - 1 - lines, '\n') + join(cells, "\t") + "\t\n";
    lines = number;
  }
  return text;
}

}  // namespace

TableLayout workbook_blocks(const std::string& bytes) {
  WorkbookParts parts(bytes);
  const pugi::xml_document workbook = parts.read("xl/workbook.xml");
  if (!workbook.document_element())
    throw InputError("it is a zip archive, but no .xlsx workbook; save the table as .xlsx or CSV");
  std::map<std::string, std::string> targets;
  std::vector<std::string> shared;
  const pugi::xml_document relations = parts.read("xl/_rels/workbook.xml.rels");
  for (const pugi::xml_node& relation : relations.document_element()) {
    const std::string target = relation.attribute("Target").value();
    targets[relation.attribute("Id").value()] =
        target.starts_with('/') ? target.substr(1) : "xl/" + target;
  }
  const pugi::xml_document strings = parts.read("xl/sharedStrings.xml");
  for (const pugi::xml_node& item : strings.document_element()) shared.push_back(rich_text(item));

  constexpr std::size_t most_sheets = 100;
  TableLayout layout;
  std::size_t sheets = 0;
  std::size_t text_bytes = 0;
  std::size_t cells = 0;
  for (const pugi::xml_node& sheet : child_named(workbook.document_element(), "sheets")) {
    limit_table(++sheets, most_sheets, "sheets");
    const std::string name = cell_of(sheet.attribute("name").value()).text;
    const pugi::xml_attribute id = sheet.find_attribute(
        [](const pugi::xml_attribute& a) { return has_local_name(a.name(), "id"); });
    const pugi::xml_document part = parts.read(targets[id.value()]);
    if (!part.document_element()) throw InputError(fmt::format("the sheet '{}' is missing", name));
    const std::string text = sheet_text(part.document_element(), shared, text_bytes);
    limit_table(cells += static_cast<std::size_t>(std::ranges::count(text, '\t')), most_table_cells,
                "cells");
    TableLayout found = text_blocks(plain_lines(text), '\t');
    for (RowBlock& block : found.blocks) {
      block.unit = "row";
      block.source = name;
      layout.blocks.push_back(std::move(block));
    }
    for (const std::string& warning : found.warnings)
      layout.warnings.push_back(fmt::format("'{}': {}", name, warning));
  }
  return layout;
}

}  // namespace fdverify
