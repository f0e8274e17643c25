#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace fdverify {

/// What a column of an error table is. The measures of resolution come first, best first.
enum class Role : std::uint8_t {
  spacing,    ///< h
  count,      ///< n, in each direction
  size,       ///< "mesh size", which may be either
  total,      ///< cells or unknowns, in all directions together
  time_step,  ///< dt
  steps,
  error,
  rate,   ///< an order or a ratio, worked out from the errors
  index,  ///< numbers the rows
  other,  ///< run times, iterations, logarithms
  unknown,
};

inline bool is_resolution(Role role) { return role < Role::error; }

/// What the name says, in a few languages and in LaTeX.
Role role_of_name(std::string_view name);

/// Whether the title or the name is one of run times or of processors.
bool speaks_of_timing(std::string_view text);

/// "l1", "l2" or "max"; empty if the name gives none of them.
std::string norm_of_name(std::string_view name);

/// The name without the markup of LaTeX and Markdown.
std::string readable_name(std::string_view name);

/// For comparing names: lower case, and without spaces, markup and punctuation.
std::string squeezed_name(std::string_view name);

}  // namespace fdverify
