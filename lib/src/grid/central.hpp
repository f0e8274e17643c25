#pragma once

#include <map>

namespace fdverify {

/// By offset, the weights of the central difference that reaches this many spacings h each way.
std::map<int, double> central_difference(int derivative, int reach, double h);

}  // namespace fdverify
