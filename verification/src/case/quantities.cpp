// The [quantities.NAME] tables.
#include "case/sections.hpp"
#include "fdverify/internal/posing.hpp"

namespace fdverify {
namespace {

std::vector<std::pair<std::string, Entry>> quantity_tables(const std::optional<Entry>& given) {
  std::vector<std::pair<std::string, Entry>> tables;
  if (!given) return tables;
  for (const std::string& name : given->names()) {
    const Entry table = given->require(name);
    if (!table.is_table() || name.empty())
      table.fail("each quantity is a table with a name", "such as [quantities.drag]");
    table.allow_only({"pattern", "file", "exact", "order", "order_at_least", "tolerance", "floor"});
    tables.emplace_back(name, table);
  }
  if (tables.empty()) given->fail("there is no quantity here", "add one, as [quantities.drag]");
  return tables;
}

}  // namespace

std::vector<QuantityExpectation> read_quantities(const std::optional<Entry>& given,
                                                 const Problem& problem) {
  std::vector<QuantityExpectation> quantities;
  for (const auto& [name, table] : quantity_tables(given)) {
    const auto least = table.find("order_at_least");
    if (least && table.find("order")) least->fail("give either order or order_at_least");
    QuantityExpectation& quantity = quantities.emplace_back(QuantityExpectation{
        .name = name,
        .order = positive_number(table, least ? "order_at_least" : "order", problem),
        .at_least = least.has_value(),
        .tolerance = positive_number(table, "tolerance", problem),
        .floor = positive_number(table, "floor", problem).value_or(0)});
    if (const auto exact = table.find("exact")) quantity.exact = exact->number(problem.parameters);
  }
  return quantities;
}

std::vector<QuantitySource> read_quantity_sources(const std::optional<Entry>& given, const Job& job,
                                                  const Problem& problem) {
  std::vector<QuantitySource> sources;
  for (const auto& [name, table] : quantity_tables(given)) {
    const Entry pattern = table.require("pattern");
    if (pattern.text().empty()) pattern.fail("the pattern is empty");
    sources.push_back({name, at_key(pattern.key(), [&] { return Pattern(pattern.text()); })});
    if (const auto file = table.find("file"))
      sources.back().file = read_written_name(*file, job, problem);
  }
  return sources;
}

}  // namespace fdverify
