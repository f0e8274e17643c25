#pragma once

#include <boost/align/aligned_allocator.hpp>
#include <cstddef>
#include <vector>

namespace fdverify::kernels {

/// The doubles in a cache line, and in the widest vector.
inline constexpr std::size_t line_doubles = 8;

/// Starts on a cache line: a vector load that straddles two lines costs twice as much.
using AlignedVector =
    std::vector<double, boost::alignment::aligned_allocator<double, line_doubles * sizeof(double)>>;

}  // namespace fdverify::kernels
