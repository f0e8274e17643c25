#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "fdverify/problem.hpp"
#include "readers/dataset/dataset.hpp"
#include "readers/solution/reading.hpp"
#include "readers/solution/selector.hpp"

namespace fdverify {

/// The arrays of one name, and the part of them that is meant.
struct Choice {
  std::vector<const Array*> pieces{};  ///< one, unless they are on meshes; none if it is absent
  Selector selector{};
};

/// Which of a dataset's arrays is what, by their names alone.
struct Roles {
  std::vector<Choice> unknowns{};
  /// For each coordinate, the arrays that may give it: x, and the like of xc and x_faces.
  std::vector<std::vector<Choice>> coordinates{};
  Choice time{};
  Choice weights{};
};

/// Throws InputError, listing what the file holds, if a judged unknown is missing or a name is
/// ambiguous.
Roles find_roles(const Dataset& dataset, const Problem& problem, const Reading& reading);

/// The name without its groups and its unit: u for "state/u/data" and for "u [m/s]".
std::string_view base_name(std::string_view name);

/// The groups that the array is in; empty if there are none.
std::string_view group_of(std::string_view name);

}  // namespace fdverify
