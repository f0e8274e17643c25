#pragma once

#include "codegen/listing.hpp"

namespace fdverify {

/// For math mode, and for a short expression: nothing is named.
std::string to_latex(const Expr& e, const std::vector<std::string>& coordinates = {});

/// An align* environment, which needs the package amsmath.
std::string print_latex(const Listing& listing);

}  // namespace fdverify
