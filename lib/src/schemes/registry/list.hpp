#pragma once

#include "fdverify/internal/schemes.hpp"

namespace fdverify {

// The named schemes of each folder, which make up all_schemes() in this order.
std::vector<Scheme> stencil_schemes();
std::vector<Scheme> line_schemes();
std::vector<Scheme> plane_schemes();

}  // namespace fdverify
