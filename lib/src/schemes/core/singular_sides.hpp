#pragma once

#include <vector>

#include "fdverify/internal/schemes.hpp"

// On the axis of a cylinder or at the centre of a sphere, u_t = u_xx + (m/x)*u_x has no value as it
// stands. Its limit there is u_t = (1 + m)*u_xx, and that is what a node on such a side must solve.

namespace fdverify {

struct RegularProblem {
  Problem problem{};
  std::vector<std::size_t> sides{};  ///< those that were singular
};

/// The same problem, with each equation's limit in place on every singular side with a slope. A
/// term like dx(x*u_x)/x is worked out for that. Throws InputError if there is no limit.
RegularProblem regularised(const Problem& problem);

/// The scheme, working on the regularised form of whichever problem it is given.
Scheme regularising(Scheme scheme);

}  // namespace fdverify
