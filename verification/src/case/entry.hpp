#pragma once

#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "fdverify/error.hpp"
#include "fdverify/expression.hpp"

namespace fdverify {

/// One value of a case file, with typed access. A wrong type throws an InputError whose place has
/// the value's key; CaseSource::describe turns that into a file, a line and a caret.
class Entry {
 public:
  struct Handle;
  Entry(std::shared_ptr<const Handle> handle, std::string key);

  /// In full: "expect.bounds[1]".
  [[nodiscard]] const std::string& key() const { return key_; }
  [[nodiscard]] bool is_table() const;
  [[nodiscard]] bool is_list() const;
  [[nodiscard]] bool is_text() const;
  [[nodiscard]] bool is_flag() const;

  [[nodiscard]] bool flag() const;
  [[nodiscard]] std::string text() const;
  /// Text, or a number written as text.
  [[nodiscard]] std::string expression_text() const;
  [[nodiscard]] Expr expression(const Scope& scope) const;
  /// A finite number, or a constant expression such as "1/2".
  [[nodiscard]] double number(const Values& parameters = {}) const;
  /// A whole number, no less than `least`.
  [[nodiscard]] std::size_t count(std::size_t least) const;
  /// One of the choices, ignoring case.
  [[nodiscard]] std::string choice(const std::vector<std::string>& choices) const;
  /// The items of a list. Any other value is a list of itself.
  [[nodiscard]] std::vector<Entry> items() const;

  // For tables.
  [[nodiscard]] std::optional<Entry> find(std::string_view name) const;
  [[nodiscard]] Entry require(std::string_view name) const;
  /// In the order of the file.
  [[nodiscard]] std::vector<std::string> names() const;
  /// Throws on any other key, suggesting the nearest.
  void allow_only(const std::vector<std::string>& known) const;

  [[noreturn]] void fail(const std::string& message, const std::string& hint = {}) const;

 private:
  std::shared_ptr<const Handle> handle_;
  std::string key_;
};

}  // namespace fdverify
