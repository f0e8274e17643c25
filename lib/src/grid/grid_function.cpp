#include <algorithm>

#include "expr/separate.hpp"
#include "fdverify/internal/evaluation.hpp"

namespace fdverify {
namespace {

/// The parts of e in these variables, each of which will be kept as an array. If there are too
/// many for memory to stay in proportion to the grid, the variables themselves.
std::vector<Expr> parts_to_keep(const Expr& e, const std::vector<std::string>& variables) {
  constexpr std::size_t most_arrays = 16;
  std::vector<Expr> parts = parts_in(e, variables);
  if (parts.size() <= most_arrays) return parts;
  parts.clear();
  for (const std::string& name : variables) parts.push_back(variable(name));
  return parts;
}

/// Row by row: y, z and t are scalars along a row, and the parts in x are the same for every row.
void sample_rows(const Expr& e, const Points& points, double t, std::span<double> out) {
  const std::span<const double> x = points.axis(0);
  std::vector<Expr> names = parts_to_keep(e, {"x"});
  std::vector<std::vector<double>> kept(names.size(), std::vector<double>(x.size()));
  std::vector<std::span<const double>> inputs;
  for (std::size_t k = 0; k < names.size(); ++k) {
    Program(names[k], {variable("x")}).evaluate({x}, kept[k]);
    inputs.emplace_back(kept[k]);
  }
  std::array<double, 3> scalars{t};  // then y and z
  for (std::size_t d = 0; d < points.dimension(); ++d) {
    names.push_back(variable(d == 0 ? "t" : axis_names[d]));
    inputs.emplace_back(&scalars[d], 1);
  }
  Program program(e, names);
  for (std::size_t start = 0; start < out.size(); start += x.size()) {
    for (std::size_t d = 1; d < points.dimension(); ++d) scalars[d] = points.coordinate(d, start);
    program.evaluate(inputs, out.subspan(start, x.size()));
  }
}

}  // namespace

std::vector<double> sample(const Expr& e, const Points& points, double t) {
  std::vector<double> values(points.size());
  if (points.is_tensor() && points.dimension() > 1) {
    sample_rows(e, points, t, values);
    return values;
  }
  std::vector<Expr> names{variable("t")};
  std::vector<std::span<const double>> inputs{{&t, 1}};
  for (std::size_t d = 0; d < points.dimension(); ++d) {
    names.push_back(variable(axis_names[d]));
    inputs.push_back(points.axis(d));
  }
  Program(e, names).evaluate(inputs, values);
  return values;
}

std::vector<double> values_at(const Expr& e, const std::vector<double>& x, double t) {
  std::vector<double> values(x.size());
  Program(e, {variable("x"), variable("t")}).evaluate({x, {&t, 1}}, values);
  return values;
}

GridFunction::GridFunction(const Expr& e, const Points& points)
    : zero_(constant_value(e) == 0.0), steady_(!depends_on(e, "t")) {
  if (zero_) return;
  for (const auto& [shape, amplitude] : separate(e)) {
    products_.push_back({sample(shape, points), Program(amplitude, {variable("t")})});
  }
  if (!products_.empty()) return;

  const auto axes = std::span(axis_names).first(points.dimension());
  std::vector<Expr> names = parts_to_keep(e, {axes.begin(), axes.end()});
  for (const Expr& part : names) hoisted_.push_back(sample(part, points));
  names.push_back(variable("t"));
  inputs_.resize(names.size());
  rest_.emplace(e, names);
}

void GridFunction::evaluate(double t, std::span<double> out) {
  if (rest_) {
    std::copy(hoisted_.begin(), hoisted_.end(), inputs_.begin());
    inputs_.back() = {&t, 1};
    rest_->evaluate(inputs_, out);
    return;
  }
  if (zero_) std::fill(out.begin(), out.end(), 0.0);
  for (Product& product : products_) {
    const double amplitude = product.amplitude({t});
    const double* shape = product.shape.data();
    if (&product == products_.data()) {
      for (std::size_t i = 0; i < out.size(); ++i) out[i] = amplitude * shape[i];
    } else {
      for (std::size_t i = 0; i < out.size(); ++i) out[i] += amplitude * shape[i];
    }
  }
}

}  // namespace fdverify
