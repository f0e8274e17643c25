#include "present/inventory.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <nlohmann/json.hpp>

#include "case/bundled.hpp"
#include "case/load.hpp"
#include "fdverify/internal/expression.hpp"
#include "fdverify/internal/schemes.hpp"
#include "fdverify/internal/text.hpp"
#include "formats.hpp"
#include "unicode.hpp"

namespace fdverify {
namespace {

using ListedJson = nlohmann::ordered_json;

constexpr std::size_t line_width = 100;

struct ListedOption {
  std::string key{};
  std::string meaning{};
  std::vector<std::string> takers{};
};

struct ListedTable {
  std::string heading{};
  std::string model{};
  reports::Table table{};
  std::vector<ListedOption> options{};
  bool stacked = false;  ///< on a terminal, each description stands under its long name
  std::vector<std::string> formulas{};  ///< shown only in Markdown
};

/// The same items for people and for programs.
struct Inventory {
  std::vector<ListedTable> tables{};
  ListedJson items = ListedJson::array();
};

reports::Cell code_cell(std::string text) { return {.text = std::move(text), .code = true}; }

reports::Cell summary_cell(const std::string& summary, const std::vector<std::string>& aliases) {
  return {aliases.empty() ? summary : fmt::format("{} (also {})", summary, join(aliases))};
}

std::string stability_kind(const StabilityClaim& claim) {
  if (claim.highest == 0) return "never";
  return claim.lowest == 0 && std::isinf(claim.highest) ? "always" : "conditional";
}

std::string stability_words(const StabilityClaim& claim) {
  if (claim.number.empty()) return {};
  if (std::string kind = stability_kind(claim); kind != "conditional") return kind;
  if (std::isinf(claim.highest)) return fmt::format("{} ≥ {:.4g}", claim.number, claim.lowest);
  return fmt::format("{}{} {} {:.4g}",
                     claim.lowest > 0 ? fmt::format("{:.4g} ≤ ", claim.lowest) : "", claim.number,
                     claim.highest_included ? "≤" : "<", claim.highest);
}

/// Enters the options of the row last added, and returns them as JSON.
ListedJson list_options(const std::vector<SchemeOption>& options, ListedTable& listed) {
  ListedJson items = ListedJson::array();
  for (const SchemeOption& option : options) {
    const std::string meaning =
        fmt::format("{} ({}; default {})", option.summary,
                    option.choices.empty() ? "a number" : join(option.choices), option.fallback);
    auto entry = std::find_if(listed.options.begin(), listed.options.end(), [&](const auto& other) {
      return other.key == option.key && other.meaning == meaning;
    });
    if (entry == listed.options.end()) entry = listed.options.insert(entry, {option.key, meaning});
    entry->takers.push_back(listed.table.rows.back().front().text);
    items.push_back({{"key", option.key},
                     {"choices", option.choices},
                     {"default", option.fallback},
                     {"summary", option.summary}});
  }
  return items;
}

ListedTable& table_of_family(Inventory& inventory, const Scheme& scheme) {
  const auto found =
      std::find_if(inventory.tables.begin(), inventory.tables.end(),
                   [&](const ListedTable& listed) { return listed.heading == scheme.family; });
  if (found != inventory.tables.end()) return *found;
  reports::Table table{.columns = {"scheme", "order", "stable", "what it is"}};
  if (scheme.steady) table.columns.erase(table.columns.begin() + 2);
  // A frozen or steady scheme solves much more than its model.
  inventory.tables.push_back(
      {scheme.family, scheme.frozen || scheme.steady ? "" : scheme.model, table});
  return inventory.tables.back();
}

Inventory list_schemes() {
  Inventory inventory;
  for (const Scheme& scheme : all_schemes()) {
    ListedTable& listed = table_of_family(inventory, scheme);
    std::vector<reports::Cell> row{code_cell(scheme.name), {std::to_string(scheme.space_order)}};
    if (!scheme.steady) {
      row[1].text = fmt::format("{}, {}", scheme.time_order, scheme.space_order);
      row.push_back({stability_words(scheme.stability)});
    }
    row.push_back(summary_cell(scheme.summary, scheme.aliases));
    listed.table.rows.push_back(std::move(row));
    if (!scheme.formula.empty() && !scheme.frozen) {
      listed.formulas.push_back(scheme.name + ": " + scheme.formula);
    }

    const StabilityClaim& claim = scheme.stability;
    const ListedJson stability{{"kind", stability_kind(claim)},
                               {"number", claim.number},
                               {"lowest", claim.lowest},
                               {"limit", claim.highest}};
    inventory.items.push_back(
        {{"name", scheme.name},
         {"family", scheme.family},
         {"summary", scheme.summary},
         {"aliases", scheme.aliases},
         {"model", scheme.model},
         {"formula", scheme.formula},
         {"frozen", scheme.frozen},
         {"order",
          {{"time", scheme.steady ? ListedJson() : ListedJson(scheme.time_order)},
           {"space", scheme.space_order}}},
         {"stability", claim.number.empty() ? ListedJson() : stability},
         {"options", list_options(scheme.options, listed)}});
  }
  return inventory;
}

/// Spaces and integrators have a name, an order and a summary alike.
template <class Part>
Inventory list_parts(const std::vector<Part>& parts, const std::string& key) {
  Inventory inventory{.tables = {{.table = {.columns = {key, "order", "what it is"}}}}};
  for (const Part& part : parts) {
    inventory.tables[0].table.rows.push_back({code_cell(part.name),
                                              {std::to_string(part.order)},
                                              summary_cell(part.summary, part.aliases)});
    inventory.items.push_back({{"name", part.name},
                               {"summary", part.summary},
                               {"aliases", part.aliases},
                               {"order", part.order}});
    if constexpr (requires { part.options; }) {
      inventory.items.back()["options"] = list_options(part.options, inventory.tables[0]);
    }
  }
  return inventory;
}

Inventory list_solutions() {
  Inventory inventory{
      .tables = {{.table = {.columns = {"function", "what it is"}}, .stacked = true}}};
  for (const Function& function : exact_solution_functions()) {
    if (function.name.ends_with('_')) continue;
    inventory.tables[0].table.rows.push_back(
        {code_cell(fmt::format("{}({})", function.name, join(function.arguments))),
         {function.summary}});
    inventory.items.push_back({{"name", function.name},
                               {"arguments", function.arguments},
                               {"summary", function.summary}});
  }
  return inventory;
}

Inventory list_problems() {
  Inventory inventory{.tables = {{.table = {.columns = {"problem", "what it is"}}}}};
  for (const BundledFile& file : problem_files()) {
    const std::string name(file.stem);
    const std::string title =
        parse_case_text(std::string(file.content), name).at(0).root.value().require("title").text();
    inventory.tables[0].table.rows.push_back({code_cell(name), {title}});
    inventory.items.push_back({{"name", name}, {"summary", title}});
  }
  return inventory;
}

Inventory list_cases() {
  Inventory inventory{.tables = {{.table = {.columns = {"case", "tags", "title"}}}}};
  for (const CaseSource& source : find_cases({})) {
    const std::optional<Entry> entry = source.root ? source.root->find("title") : std::nullopt;
    const std::string title = entry ? entry->text() : "";
    inventory.tables[0].table.rows.push_back(
        {code_cell(source.name), {join(source.tags)}, {title}});
    inventory.items.push_back({{"name", source.name}, {"title", title}, {"tags", source.tags}});
  }
  return inventory;
}

struct InventoryTopic {
  const char* name;
  const char* title;
  const char* use;
  Inventory (*list)();
};

constexpr std::array<InventoryTopic, 6> all_inventory_topics{{
    {"schemes", "Schemes",
     "For `method.scheme`, in any case. The equation decides the family. Orders are in time, then "
     "in space. The stability numbers are `courant` = |a|·dt/h and `r` = a·dt/h², for the default "
     "options; for a nonlinear equation they hold with the coefficients frozen. Options are "
     "further keys of `[method]`.",
     list_schemes},
    {"spaces", "Spaces", "For `method.space`, in the method of lines.",
     [] { return list_parts(all_spaces(), "space"); }},
    {"integrators", "Time integrators",
     "For `method.time`, with any space. `method.tableau` takes any other Runge–Kutta method.",
     [] { return list_parts(all_integrators(), "time"); }},
    {"solutions", "Exact solutions", "Functions for `problem.exact` or any other expression.",
     list_solutions},
    {"problems", "Manufactured problems",
     "For your own solver: `fdverify source` and `fdverify init` take them by name.",
     list_problems},
    {"cases", "Bundled cases", "`fdverify run` and `fdverify solve` take them by name.",
     list_cases},
}};

std::vector<InventoryTopic> chosen_topics(const std::vector<std::string>& names) {
  std::vector<InventoryTopic> chosen;
  for (const InventoryTopic& topic : all_inventory_topics) {
    if (contains(names, topic.name)) chosen.push_back(topic);
  }
  return chosen;
}

std::string option_text(const ListedOption& option, const reports::Table& table) {
  const bool all = option.takers.size() == table.rows.size();
  return fmt::format("`{}`{}: {}", option.key, all ? "" : " for " + join(option.takers),
                     option.meaning);
}

/// The last column goes on in further rows, so that the lines fit a terminal if they can.
reports::Table with_last_column_wrapped(const reports::Table& table) {
  constexpr std::size_t narrowest = 40;
  std::size_t taken = 2;
  for (std::size_t k = 0; k + 1 < table.columns.size(); ++k) {
    std::size_t widest = table.columns[k].size();
    for (const auto& row : table.rows)
      widest = std::max(widest, reports::display_width(row[k].text));
    taken += widest + 2;
  }
  if (taken + narrowest > line_width) return table;
  reports::Table result{.columns = table.columns};
  for (const std::vector<reports::Cell>& row : table.rows) {
    result.rows.push_back(row);
    const std::vector<std::string> lines = reports::wrapped(row.back().text, line_width - taken);
    for (std::size_t i = 0; i < lines.size(); ++i) {
      if (i > 0) result.rows.emplace_back(row.size());
      result.rows.back().back().text = lines[i];
    }
  }
  return result;
}

std::string paragraph(const std::string& text, const std::string& first = {},
                      const std::string& later = {}) {
  std::string lines;
  for (const std::string& line : reports::wrapped(text, line_width - first.size())) {
    lines += (lines.empty() ? first : later) + line + '\n';
  }
  return lines;
}

std::string stacked_text(const reports::Table& table) {
  std::string text;
  for (const std::vector<reports::Cell>& row : table.rows) {
    text += "  " + row.front().text + '\n' + paragraph(row.back().text, "      ", "      ");
  }
  return text;
}

}  // namespace

const std::vector<std::string>& inventory_topics() {
  static const std::vector<std::string> names = [] {
    std::vector<std::string> all;
    all.reserve(all_inventory_topics.size());
    for (const InventoryTopic& topic : all_inventory_topics) all.emplace_back(topic.name);
    return all;
  }();
  return names;
}

std::string inventory_text(const std::vector<std::string>& topics) {
  std::string text;
  for (const InventoryTopic& topic : chosen_topics(topics)) {
    text += fmt::format("{}{}\n{}", text.empty() ? "" : "\n", topic.title, paragraph(topic.use));
    for (const ListedTable& listed : topic.list().tables) {
      text += '\n';
      if (!listed.heading.empty()) {
        text += listed.heading + (listed.model.empty() ? "" : ": " + listed.model) + '\n';
      }
      text += listed.stacked ? stacked_text(listed.table)
                             : reports::to_text(with_last_column_wrapped(listed.table));
      for (const ListedOption& option : listed.options) {
        text += paragraph(option_text(option, listed.table), "  option ", "    ");
      }
    }
  }
  std::erase(text, '`');
  return text;
}

std::string inventory_markdown(const std::vector<std::string>& topics) {
  std::string text =
      "# Schemes and exact solutions\n\n"
      "`fdverify list --markdown` writes this page from the registry.\n";
  for (const InventoryTopic& topic : chosen_topics(topics)) {
    text += fmt::format("\n## {}\n\n{}", topic.title, paragraph(topic.use));
    for (const ListedTable& listed : topic.list().tables) {
      if (!listed.heading.empty()) {
        text += fmt::format("\n### {}{}\n", listed.heading,
                            listed.model.empty() ? "" : ": `" + listed.model + '`');
      }
      text += '\n' + reports::to_markdown(listed.table) + (listed.options.empty() ? "" : "\n");
      for (const ListedOption& option : listed.options) {
        text += paragraph(option_text(option, listed.table), "- ", "  ");
      }
      if (!listed.formulas.empty()) text += "\n```text\n" + join(listed.formulas, "\n") + "\n```\n";
    }
  }
  return text;
}

std::string inventory_json(const std::vector<std::string>& topics) {
  ListedJson document = ListedJson::object();
  for (const InventoryTopic& topic : chosen_topics(topics))
    document[topic.name] = topic.list().items;
  return document.dump(2) + '\n';
}

}  // namespace fdverify
