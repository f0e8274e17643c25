#include "case/overlay.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "fdverify/internal/text.hpp"

namespace fdverify {
namespace {

/// Tables merge key by key; anything else is replaced.
void lay_over(TomlValue& table, const TomlValue& item) {
  const auto below = std::find_if(table.items.begin(), table.items.end(),
                                  [&](const TomlValue& other) { return other.name == item.name; });
  if (below == table.items.end()) {
    table.items.push_back(item);
  } else if (below->kind != TomlValue::Kind::table || item.kind != TomlValue::Kind::table) {
    *below = item;
  } else {
    for (const TomlValue& inner : item.items) lay_over(*below, inner);
  }
}

bool replaces_whole(const TomlValue& item) {
  const auto has = [&](const char* key) { return item.find(key) != nullptr; };
  return item.name == "expect" || (item.name == "method" && (has("scheme") || has("formula") ||
                                                             has("command") || has("commands")));
}

std::string without_spaces(const std::string& text) {
  const std::size_t first = text.find_first_not_of(' ');
  return first == text.npos ? "" : text.substr(first, text.find_last_not_of(' ') + 1 - first);
}

/// A key without a dot is a parameter, or a key that one of the file's tables already has.
std::string full_key(const TomlValue& root, const std::string& key, const std::string& setting) {
  if (key.find('.') != key.npos || key == "title" || key == "tags") return key;
  std::vector<std::string> known;
  const TomlValue* problem = root.find("problem");
  if (const TomlValue* parameters = problem != nullptr ? problem->find("parameters") : nullptr) {
    if (parameters->find(key) != nullptr) return "problem.parameters." + key;
    for (const TomlValue& item : parameters->items) known.push_back(item.name);
  }
  for (const TomlValue& table : root.items) {
    if (table.find(key) != nullptr) return table.name + "." + key;
    for (const TomlValue& item : table.items) known.push_back(item.name);
  }
  const std::string hint = did_you_mean(key, known);
  throw InputError(fmt::format("--set {}: the case has no parameter or key '{}'", setting, key),
                   {.hint = hint.empty() ? "give a new key in full, such as expect.order" : hint});
}

/// A TOML value if it reads as one, and otherwise text.
TomlValue setting_value(const std::string& text) {
  try {
    TomlValue root = parse_toml("value = " + text, "");
    if (root.items.size() == 1) return root.items[0];
  } catch (const InputError&) {
    if (text.starts_with('[') || text.starts_with('{')) {
      throw InputError(fmt::format("--set: '{}' is not a TOML list or table", text));
    }
  }
  return {.kind = TomlValue::Kind::text, .text = text};
}

void mark_setting(TomlValue& tree, const std::string& setting) {
  tree.setting = setting;
  for (TomlValue& item : tree.items) mark_setting(item, setting);
}

}  // namespace

TomlValue with_variant(TomlValue base, const TomlValue& variant) {
  std::erase_if(base.items, [](const TomlValue& item) { return item.name == "variants"; });
  for (const TomlValue& item : variant.items) {
    if (item.name == "name") continue;
    if (replaces_whole(item)) {
      std::erase_if(base.items, [&](const TomlValue& other) { return other.name == item.name; });
    }
    lay_over(base, item);
  }
  return base;
}

void apply_setting(TomlValue& root, const std::string& setting) {
  constexpr std::ptrdiff_t deepest_key = 8;
  const std::size_t equals = setting.find('=');
  std::string key = without_spaces(setting.substr(0, equals));
  if (equals == setting.npos || key.empty() ||
      std::count(key.begin(), key.end(), '.') > deepest_key) {
    throw InputError(
        fmt::format("--set {}: expected KEY=VALUE, such as a=2 or expect.order=1", setting));
  }
  key = full_key(root, key, setting);
  TomlValue item = setting_value(without_spaces(setting.substr(equals + 1)));
  for (std::size_t dot = key.rfind('.'); dot != key.npos; dot = key.rfind('.')) {
    item.name = key.substr(dot + 1);
    key.resize(dot);
    item = TomlValue{.items = {item}};
  }
  item.name = key;
  mark_setting(item, setting);
  lay_over(root, item);
}

}  // namespace fdverify
