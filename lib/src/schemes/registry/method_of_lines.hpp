#pragma once

#include "fdverify/internal/schemes.hpp"

namespace fdverify {

/// method.space with method.time or method.tableau, in one dimension or two.
Scheme method_of_lines(const Method& method);

}  // namespace fdverify
