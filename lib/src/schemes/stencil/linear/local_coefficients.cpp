#include "schemes/stencil/linear/local_coefficients.hpp"

namespace fdverify::classical {
namespace {

Program in_x_and_t(const Expr& e) { return {e, {variable("x"), variable("t")}}; }

}  // namespace

LocalCoefficients::LocalCoefficients(const Transport& equation, const Mesh& mesh)
    : h_(mesh.x().h),
      periodic_(mesh.x().periodic),
      speed_(in_x_and_t(equation.speed)),
      outer_(in_x_and_t(equation.outer)),
      inner_(in_x_and_t(equation.inner)),
      reaction_(in_x_and_t(equation.reaction)) {
  bool varies = !mesh.x().uniform;
  for (const Expr& e : {equation.speed, equation.outer, equation.inner, equation.reaction}) {
    varies = varies || depends_on(e, "x");
  }
  if (varies) {
    x_ = mesh.x().nodes;
    faces_ = mesh.x().faces();
    spacings_ = mesh.x().face_gaps();
    for (double& spacing : spacings_) spacing /= h_;
    if (!periodic_) faces_.front() = x_.front();
    if (!periodic_) faces_.back() = x_.back();
  }
  for (auto* values : {&speeds_, &reactions_, &at_nodes_}) values->resize(size());
  for (auto& values : diffusivities_) values.resize(size());
  at_faces_.resize(size() + 1);
}

void LocalCoefficients::move_to(double t) {
  const std::span<const double> time(&t, 1);
  speed_.evaluate({x_, time}, speeds_);
  reaction_.evaluate({x_, time}, reactions_);
  outer_.evaluate({x_, time}, at_nodes_);
  inner_.evaluate({faces_, time}, at_faces_);
  for (std::size_t j = 0; j < size(); ++j) {
    double left = at_faces_[j];
    double right = at_faces_[j + 1];
    // A wall has no outer face. With its own k there, and this at the inner one, a ghost node
    // gives the balance of the half cell, which conserves exactly.
    if (!periodic_ && j == 0) right += right - left;
    if (!periodic_ && j + 1 == size()) left += left - right;
    const double cell = (spacings_[j] + spacings_[j + 1]) / 2;
    speeds_[j] /= cell;
    diffusivities_[0][j] = at_nodes_[j] * left / (spacings_[j] * cell);
    diffusivities_[2][j] = at_nodes_[j] * right / (spacings_[j + 1] * cell);
    diffusivities_[1][j] = (diffusivities_[0][j] + diffusivities_[2][j]) / 2;
  }
}

void LocalCoefficients::trace_back(double dt) {
  const std::size_t n = size();
  if (n == 1) return;
  at_nodes_ = speeds_;
  for (std::size_t j = 0; j < n; ++j) {
    const bool at_wall = !periodic_ && (j == 0 || j + 1 == n);
    const std::size_t left = j > 0 ? j - 1 : (periodic_ ? n - 1 : j);
    const std::size_t right = j + 1 < n ? j + 1 : (periodic_ ? 0 : j);
    const double slope = (at_nodes_[right] - at_nodes_[left]) / (at_wall ? h_ : 2 * h_);
    speeds_[j] -= dt / 2 * at_nodes_[j] * slope;
  }
}

}  // namespace fdverify::classical
