#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include "fdverify/internal/evaluation.hpp"
#include "fdverify/internal/schemes.hpp"
#include "grid/ghosts.hpp"
#include "grid/mesh.hpp"

namespace fdverify::classical {

/// How a Neumann or Robin condition enters.
enum class Closure : std::uint8_t {
  ghost,      ///< the scheme runs at the wall, on ghost nodes that give the slope
  one_sided,  ///< a one-sided difference of the slope sets the wall node
  nested,     ///< u_xx at the wall is a one-sided difference of the slopes
};

SchemeOption closure_option();
Closure chosen_closure(const Method& method);

/// What the walls must know of a scheme to keep its order and its stability.
struct Closing {
  Closure closure = Closure::ghost;
  int order = 2;
  bool transport = false;         ///< the equation is of first order in x
  std::array<bool, 2> leaving{};  ///< whether the flow leaves on the left, and on the right
  bool leapfrog = false;          ///< explicit, with a second root near -1 that nothing damps
};

/// Closing::leaving for this speed, a function of x and t, by its mean over the run.
std::array<bool, 2> leaving_ends(const Expr& speed, const Mesh& mesh);

/// constant + the sum of weights[i]*(the i-th node from the wall).
struct Affine {
  std::vector<double> weights{};
  double constant = 0;

  double operator()(const double* wall, std::ptrdiff_t inward) const {
    double sum = constant;
    for (std::size_t i = 0; i < weights.size(); ++i) {
      if (weights[i] != 0) sum += weights[i] * wall[static_cast<std::ptrdiff_t>(i) * inward];
    }
    return sum;
  }
};

/// One end's condition, as rules that give the wall node (rule 0) and the ghosts (1, 2, ...).
///
/// Ghosts are extrapolated past a given value, and mirrored in a wall with a given slope. An
/// outflow end extrapolates where a transported solution leaves, and otherwise has no slope.
class WallRules {
 public:
  /// Throws InputError if the mesh is too coarse for the rules.
  WallRules(const Mesh& mesh, std::size_t side, const Closing& closing, std::size_t reach);

  /// Whether rule 0 exists. If not, the scheme itself runs at the wall node.
  [[nodiscard]] bool sets_node() const { return sets_node_; }
  [[nodiscard]] std::size_t ghosts() const { return plans_.size() - 1; }
  /// The most nodes that a rule reads.
  [[nodiscard]] std::size_t width() const;
  /// Whether the weights, and not just the constants, change with time.
  [[nodiscard]] bool varies() const { return feedback_.varies(); }

  const Affine& rule(std::size_t k, double t) {
    if (t != time_) move_to(t);
    return rules_[k];
  }

 private:
  /// A function of time that costs nothing if it is constant.
  class Signal {
   public:
    Signal() = default;
    Signal(const Expr& e, const Clock& clock);
    double operator()(double t) { return table_ ? (*table_)(t) : constant_; }
    [[nodiscard]] bool varies() const { return table_.has_value(); }

   private:
    double constant_ = 0;
    std::optional<TimeTable> table_;
  };

  void move_to(double t);
  void weigh(double feedback);

  bool sets_node_ = false;
  Signal given_;  // the datum is given - feedback*u[0]
  Signal feedback_;
  std::vector<GhostWeights> plans_;
  std::vector<Affine> rules_;
  std::vector<double> gains_;  // each rule's constant is its gain times `given`
  std::optional<double> time_;
};

/// Ghosts at one time level would excite a leapfrog scheme's second root (Gustafsson, Kreiss and
/// Sundström), so its outflow nodes are extrapolated along the diagonal in x and t instead.
bool extrapolates_in_time(const Mesh& mesh, std::size_t side, const Closing& closing);

}  // namespace fdverify::classical
