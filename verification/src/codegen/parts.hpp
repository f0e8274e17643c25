#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <vector>

#include "fdverify/expression.hpp"

namespace fdverify {

/// The text of a subexpression, and how tightly it holds together.
struct Phrase {
  enum class Precedence : std::uint8_t { sum, product, power, atom };
  std::string text{};
  Precedence precedence = Precedence::atom;
};

struct NamingRules {
  std::size_t shared_from = 0;  ///< a part used twice is named if its text is this long
  std::size_t longest = 0;      ///< any part is named if its text is longer than this
  std::function<std::string()> next_name{};
  /// The text of a node, from that of its arguments.
  std::function<Phrase(const Expr&, const std::vector<Phrase>&)> phrase{};
};

struct NamedParts {
  std::vector<std::pair<std::string, std::string>> parts{};  ///< name and text, in order of need
  std::string result{};
};

/// Prints e with its common and its long subexpressions named, so that the text grows only as
/// fast as the DAG.
NamedParts name_parts(const Expr& e, const NamingRules& rules);

}  // namespace fdverify
