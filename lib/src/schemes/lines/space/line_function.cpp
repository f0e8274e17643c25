#include "schemes/lines/space/line_function.hpp"

#include "fdverify/internal/expression.hpp"

namespace fdverify::lines {

Program program_in(const Expr& e, const std::vector<std::string>& unknowns) {
  std::vector<Expr> inputs{variable("x"), variable("t")};
  for (const std::string& name : unknowns) inputs.push_back(make_unknown(name));
  return {e, inputs};
}

LineFunction::LineFunction(const Expr& e, const std::vector<std::string>& unknowns,
                           std::span<const double> x)
    : e_(e),
      x_(x),
      constant_(constant_value(e)),
      program_(program_in(e, unknowns)),
      point_(2 + unknowns.size()),
      inputs_(point_.size()) {}

std::span<const double> LineFunction::operator()(double t, std::span<const double> u) {
  const std::size_t n = x_.size();
  values_.resize(n);
  if (e_->has_unknown) {
    inputs_[0] = x_;
    inputs_[1] = {&t, 1};
    for (std::size_t k = 2; k < inputs_.size(); ++k) inputs_[k] = u.subspan((k - 2) * n, n);
    program_.evaluate(inputs_, values_);
  } else if (!data_ || (t != t_ && !data_->is_steady())) {
    if (!data_) {
      data_.emplace(e_, Points::scattered({{x_.begin(), x_.end()}}, std::vector<double>(n, 1)));
    }
    data_->evaluate(t, values_);
    t_ = t;
  }
  return values_;
}

double LineFunction::at(std::size_t j, double t, std::span<const double> u) {
  if (constant_) return *constant_;
  point_[0] = x_[j];
  point_[1] = t;
  for (std::size_t k = 2; k < point_.size(); ++k) point_[k] = u[(k - 2) * x_.size() + j];
  return program_(point_);
}

std::vector<double> initial_values(const std::vector<Expr>& expressions, const Problem& problem,
                                   const Resolution& resolution) {
  const Points points = grid_points(problem, resolution);
  std::vector<double> values;
  for (const Expr& e : expressions) {
    const std::vector<double> part = sample(e, points, problem.time->lo);
    values.insert(values.end(), part.begin(), part.end());
  }
  values.resize(problem.unknowns.size() * points.size());
  return values;
}

}  // namespace fdverify::lines
