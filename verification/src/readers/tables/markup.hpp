#pragma once

#include <string>
#include <string_view>
#include <vector>

// Rewritings that bring other ways of keeping a table to rows under a header. Lines keep their
// numbers, for messages.

namespace fdverify {

/// The lines in plain characters, without LaTeX's rules, row ends and environments.
std::vector<std::string> plain_lines(std::string_view text);

/// For a line such as "n = 10, L2 error: 1e-3", its names and its values; otherwise nothing.
struct Assignments {
  std::vector<std::string> names{};
  std::vector<std::string> values{};
};
Assignments assignments_in(std::string_view line);

}  // namespace fdverify
