#include "kernels/thomas.hpp"

#include <algorithm>
#include <cmath>

#include "kernels/subnormals.hpp"

namespace fdverify::kernels {

bool factor_thomas(const TridiagonalMatrix& matrix, ThomasFactors& factors) {
  const FlushSubnormals flush;
  constexpr std::size_t segments = ThomasFactors::segments;
  const std::size_t n = matrix.diagonal.size();
  const std::size_t length = n / (segments * line_doubles) * line_doubles;
  factors.length = length;
  for (AlignedVector* array : {&factors.scale, &factors.down, &factors.up, &factors.work}) {
    array->resize(n);
  }

  double up = 0;
  // The largest products of consecutive multipliers that end at this row. The segments hand their
  // values on through such products, so these must stay small as well as the fill.
  double down_run = 1;
  double up_run = 1;
  bool stable = true;
  const auto eliminate = [&](std::size_t i, std::size_t place) {
    const double lower = i > 0 ? matrix.lower[i] : 0;
    const double upper = i + 1 < n ? matrix.upper[i] : 0;
    const double fill = lower * up;
    const double scale = 1 / (matrix.diagonal[i] + fill);
    const double down = -lower * scale;
    up = -upper * scale;
    factors.scale[place] = scale;
    factors.down[place] = down;
    factors.up[place] = up;
    down_run = std::max(down_run, 1.0) * std::abs(down);
    up_run = std::max(up_run, 1.0) * std::abs(up);
    const double row = std::abs(lower) + std::abs(matrix.diagonal[i]) + std::abs(upper);
    stable = stable && std::abs(fill) <= tolerated_growth * row && down_run <= tolerated_growth &&
             up_run <= tolerated_growth;
  };

  for (std::size_t s = 0; s < segments && stable; ++s) {
    double down_gain = 1;
    double up_gain = 1;
    for (std::size_t r = 0; r < length; ++r) {
      eliminate(s * length + r, r * segments + s);
      down_gain *= factors.down[r * segments + s];
      up_gain *= up;
    }
    factors.down_gain[s] = down_gain;
    factors.up_gain[s] = up_gain;
  }
  for (std::size_t i = segments * length; i < n; ++i) eliminate(i, i);
  return stable;
}

}  // namespace fdverify::kernels
