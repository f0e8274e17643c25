#include <fmt/core.h>

#include <Eigen/Core>
#include <algorithm>
#include <cmath>

#include "fdverify/error.hpp"
#include "fdverify/internal/posing.hpp"
#include "schemes/lines/time/integrator.hpp"

namespace fdverify::lines {
namespace {

constexpr std::size_t most_stages = 64;
constexpr int highest_order = 8;
/// Tableaux are often typed with eight digits or so.
constexpr double order_condition_tolerance = 1e-7;

Eigen::VectorXd column_of(const std::vector<double>& v) {
  return Eigen::Map<const Eigen::VectorXd>(v.data(), std::ssize(v));
}

Eigen::MatrixXd matrix_of(const Rows& rows) {
  Eigen::MatrixXd a(rows.size(), rows.size());
  for (Eigen::Index i = 0; const auto& row : rows) a.row(i++) = column_of(row);
  return a;
}

/// A rooted tree, whose order condition is b.weights = 1/(nodes*subtree_density).
struct Tree {
  int nodes = 1;
  double subtree_density = 1;
  std::size_t last_child = 0;  ///< children are grafted in order, so that each tree is made once
  Eigen::VectorXd weights{};
};

Tree graft(const Eigen::MatrixXd& a, Tree trunk, const Tree& child, std::size_t child_index) {
  trunk.weights.array() *= a.lazyProduct(child.weights).array();
  trunk.nodes += child.nodes;
  trunk.subtree_density *= child.nodes * child.subtree_density;
  trunk.last_child = child_index;
  return trunk;
}

void require_one_for_each_stage(std::size_t count, std::size_t stages, const std::string& name,
                                std::string_view things) {
  if (count == stages) return;
  throw InputError(fmt::format("the tableau's b has {0} weights, so {1} needs {0} {2}, not {3}",
                               stages, name, things, count),
                   {.key = "method.tableau." + name});
}

}  // namespace

std::vector<double> read_constants(const std::vector<std::string>& texts, const std::string& key) {
  std::vector<double> values;
  for (const std::string& text : texts) {
    values.push_back(
        at_key(key, [&] { return evaluate(parse_expression(text, {.variables = {}})); }));
    if (!std::isfinite(values.back())) {
      throw InputError(fmt::format("the entry '{}' is not a finite number", text), {.key = key});
    }
  }
  return values;
}

Butcher read_tableau(const Tableau& tableau) {
  const std::size_t stages = tableau.b.size();
  if (stages == 0 || stages > most_stages) {
    throw InputError(
        fmt::format("a tableau has 1 to {} weights in b, and this has {}", most_stages, stages),
        {.key = "method.tableau.b"});
  }
  require_one_for_each_stage(tableau.a.size(), stages, "a", "rows (an empty one is [])");
  Butcher method{.b = read_constants(tableau.b, "method.tableau.b")};
  for (const auto& row : tableau.a) {
    if (row.size() > stages) require_one_for_each_stage(row.size(), stages, "a", "columns");
    method.a.push_back(read_constants(row, "method.tableau.a"));
    method.a.back().resize(stages);
  }
  const Eigen::VectorXd sums = matrix_of(method.a).rowwise().sum();
  method.c = tableau.c.empty() ? std::vector(sums.begin(), sums.end())
                               : read_constants(tableau.c, "method.tableau.c");
  require_one_for_each_stage(method.c.size(), stages, "c", "entries");
  return method;
}

int order_of(const Butcher& method) {
  const auto agree = [](double p, double q) {
    return std::abs(p - q) <= order_condition_tolerance;
  };
  const Eigen::MatrixXd a = matrix_of(method.a);
  const Eigen::VectorXd b = column_of(method.b), sums = a.rowwise().sum();
  if (!agree(b.sum(), 1)) return 0;
  if (!std::equal(sums.begin(), sums.end(), method.c.begin(), agree)) return 1;
  std::vector<Tree> trees{{.weights = Eigen::VectorXd::Ones(b.size())}};

  for (int order = 2; order <= highest_order; ++order) {
    const std::size_t smaller = trees.size();
    for (std::size_t trunk = 0; trunk < smaller; ++trunk) {
      for (std::size_t child = trees[trunk].last_child; child < smaller; ++child) {
        if (trees[trunk].nodes + trees[child].nodes != order) continue;
        trees.push_back(graft(a, trees[trunk], trees[child], child));
        const Tree& tree = trees.back();
        if (!agree(b.dot(tree.weights), 1 / (order * tree.subtree_density))) {
          return order - 1;
        }
      }
    }
  }
  return highest_order;
}

// By Taylor series about the step's start, stage i exceeds u(c_i*dt) by
//     dt^2*p_i*u_tt + dt^3*(q_i*u_ttt + (a*p)_i*J*u_tt),    p = a*c - c^2/2,  q = a*c^2/2 - c^3/6.
// Taking u_tt at the stage's own time instead takes c_i*p_i off q_i.
std::vector<Stage> stages_of(const Butcher& method, double dt) {
  const Eigen::MatrixXd a = matrix_of(method.a);
  const Eigen::VectorXd c = column_of(method.c), half_square = c.cwiseAbs2() / 2;
  const Eigen::VectorXd p = a.lazyProduct(c) - half_square;
  const bool shifted = order_of(method) > 2;
  std::vector<Stage> stages;
  for (Eigen::Index i = 0; i < c.size(); ++i) {
    Stage& stage = stages.emplace_back(Stage{.t = c[i] * dt});
    if (!shifted) continue;
    const double q = a.row(i).dot(half_square) - c[i] * half_square[i] / 3;
    stage.of_u_tt = dt * dt * p[i];
    stage.of_u_ttt = dt * dt * dt * (q - c[i] * p[i]);
    stage.of_j_u_tt = dt * dt * dt * a.row(i).dot(p);
  }
  return stages;
}

}  // namespace fdverify::lines
