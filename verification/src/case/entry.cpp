#include "case/entry.hpp"

#include <fmt/core.h>

#include <cmath>

#include "case/tree.hpp"
#include "fdverify/internal/posing.hpp"
#include "fdverify/internal/text.hpp"

namespace fdverify {

Entry::Entry(std::shared_ptr<const Handle> handle, std::string key)
    : handle_(std::move(handle)), key_(std::move(key)) {}

bool Entry::is_table() const { return handle_->kind == TomlValue::Kind::table; }
bool Entry::is_list() const { return handle_->kind == TomlValue::Kind::list; }
bool Entry::is_text() const { return handle_->kind == TomlValue::Kind::text; }
bool Entry::is_flag() const { return handle_->kind == TomlValue::Kind::flag; }

void Entry::fail(const std::string& message, const std::string& hint) const {
  throw InputError(message, {.key = key_, .hint = hint});
}

bool Entry::flag() const {
  if (!is_flag()) fail(key_ + " must be true or false");
  return handle_->number != 0;
}

std::string Entry::text() const {
  if (!is_text()) fail(key_ + " must be text in quotes");
  return handle_->text;
}

std::string Entry::expression_text() const {
  if (!is_text() && handle_->kind != TomlValue::Kind::number) {
    fail(key_ + " must be a number, or an expression in quotes");
  }
  if (!std::isfinite(handle_->number)) fail(key_ + " must be finite");
  return handle_->text;
}

Expr Entry::expression(const Scope& scope) const {
  return at_key(key_, [&] { return parse_expression(expression_text(), scope); });
}

double Entry::number(const Values& parameters) const {
  const double value = evaluate(expression({.variables = {}, .parameters = parameters}));
  if (!std::isfinite(value)) fail(key_ + " must be finite");
  return value;
}

std::size_t Entry::count(std::size_t least) const {
  constexpr double most = 1e18;
  const double value = number();
  if (value != std::floor(value) || value < static_cast<double>(least)) {
    fail(fmt::format("{} must be a whole number of at least {}, not {}", key_, least, value));
  }
  if (value > most) fail(fmt::format("{} is past the limit of {:g}", key_, most));
  return static_cast<std::size_t>(value);
}

std::string Entry::choice(const std::vector<std::string>& choices) const {
  const std::string given = text();
  for (const std::string& choice : choices) {
    if (lower_case(choice) == lower_case(given)) return choice;
  }
  fail(fmt::format("{} cannot be '{}'", key_, given), "use one of " + join(choices));
}

std::vector<Entry> Entry::items() const {
  if (!is_list()) return {*this};
  std::vector<Entry> items;
  items.reserve(handle_->items.size());
  for (const TomlValue& item : handle_->items) {
    items.emplace_back(std::shared_ptr<const TomlValue>(handle_, &item),
                       item_key(key_, items.size()));
  }
  return items;
}

std::optional<Entry> Entry::find(std::string_view name) const {
  if (!is_table()) fail(key_ + " must be a table");
  const TomlValue* item = handle_->find(name);
  if (item == nullptr) return std::nullopt;
  return Entry(std::shared_ptr<const TomlValue>(handle_, item),
               fmt::format("{}{}{}", key_, key_.empty() ? "" : ".", name));
}

Entry Entry::require(std::string_view name) const {
  if (auto entry = find(name)) return *entry;
  fail(key_.empty() ? fmt::format("the table [{}] is missing", name)
                    : fmt::format("{}.{} is missing", key_, name));
}

std::vector<std::string> Entry::names() const {
  if (!is_table()) fail(key_ + " must be a table");
  std::vector<std::string> names;
  names.reserve(handle_->items.size());
  for (const TomlValue& item : handle_->items) names.push_back(item.name);
  return names;
}

void Entry::allow_only(const std::vector<std::string>& known) const {
  for (const std::string& name : names()) {
    if (contains(known, name)) continue;
    const std::string hint = did_you_mean(name, known);
    throw InputError(fmt::format("unknown key '{}'", name),
                     {.key = require(name).key(),
                      .hint = hint.empty() ? "known here: " + join(known) : hint,
                      .unknown_key = true});
  }
}

}  // namespace fdverify
