#pragma once

#include <cstddef>
#include <optional>
#include <vector>

namespace fdverify::lines {

/// Small and dense, by rows.
using SmallMatrix = std::vector<double>;

/// A = R*diag(speeds)*L, with L the inverse of R.
class Characteristics {
 public:
  /// Of an m by m matrix. Nothing unless its speeds are real and it has a full set of eigenvectors.
  static std::optional<Characteristics> of(const SmallMatrix& a, std::size_t m);

  /// The part of A that travels in this direction, which is 1 or -1.
  [[nodiscard]] SmallMatrix part(int direction) const;
  /// How many waves travel in this direction.
  [[nodiscard]] std::size_t count(int direction) const;
  /// The m by held.size() matrix that takes wanted changes in these unknowns to the change in all,
  /// made of waves in this direction alone. Nothing if those unknowns do not settle the waves.
  [[nodiscard]] std::optional<SmallMatrix> response(int direction,
                                                    const std::vector<std::size_t>& held) const;

 private:
  [[nodiscard]] std::vector<std::size_t> waves(int direction) const;

  std::vector<double> speeds_;
  SmallMatrix right_;
  SmallMatrix left_;
};

}  // namespace fdverify::lines
