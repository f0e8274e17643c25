#include "fdverify/expression.hpp"

#include <cassert>
#include <cstdint>

#include "fdverify/error.hpp"

// Any text is an expression or an InputError, and an expression prints as text that parses.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace fdverify;
  const Scope scope{.parameters = {{"a", 0.5}}, .unknowns = {"u"}};
  std::string printed;
  try {
    const Expr e = parse_expression({reinterpret_cast<const char*>(data), size}, scope);
    printed = to_string(e);
    evaluate(simplify(differentiate(e, "x")), {{"x", 0.3}, {"y", 0.4}, {"z", 0.6}, {"t", 0.1}});
  } catch (const InputError& error) {
    assert(!describe(error).empty());
  }
  constexpr std::size_t within_limits = 150;  // too short to be nested 200 deep
  if (!printed.empty() && printed.size() < within_limits) parse_expression(printed, scope);
  return 0;
}
