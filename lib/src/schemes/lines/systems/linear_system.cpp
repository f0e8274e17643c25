#include "schemes/lines/systems/linear_system.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "fdverify/error.hpp"
#include "kernels/combine.hpp"
#include "problem/pde.hpp"
#include "schemes/lines/balance.hpp"

namespace fdverify::lines {
namespace {

/// The coefficients of U_t, U_x and U in one equation, and then its source.
std::vector<Expr> read_row(const Equation& equation, const std::vector<std::string>& unknowns) {
  for (const Expr& node : post_order({equation.lhs - equation.rhs})) {
    // Writing this out would lose the jump conditions where the coefficient has a jump.
    if (node->op == Op::derivative && depends_on(node->args[0], "x")) {
      throw InputError(no_such_term(node));
    }
  }
  std::vector<Expr> atoms;
  for (const Partials& partials : {Partials{0, 0, 0, 1}, Partials{1, 0, 0, 0}, Partials{}}) {
    for (const std::string& name : unknowns) atoms.push_back(make_unknown(name, partials));
  }
  std::vector<Expr> row(atoms.size());
  const Pde pde = recognise(equation, WorkOut::all);
  row.push_back(pde.source);
  for (const PdeTerm& term : pde.terms) {
    const Expr& atom = term.written.atom;
    const auto column = std::ranges::find(atoms, atom);
    if (column == atoms.end()) throw InputError(no_such_term(atom));
    if (depends_on(term.outer, "t")) throw InputError(no_such_term(-term.outer * atom));
    row[static_cast<std::size_t>(column - atoms.begin())] = -term.outer;
  }
  return row;
}

/// Gauss-Jordan elimination of the first columns, with pivots chosen by their size at x.
void solve_for_rates(std::vector<std::vector<Expr>>& rows, const Problem& problem) {
  constexpr double somewhere = 0.381966;  // inside the domain, and unlikely to be a special point
  const double x = std::lerp(problem.space[0].lo, problem.space[0].hi, somewhere);
  for (std::size_t k = 0; k < rows.size(); ++k) {
    const auto size = [&](const std::vector<Expr>& row) {
      return std::abs(evaluate(row[k], {{"x", x}}));
    };
    const auto rest = rows.begin() + static_cast<std::ptrdiff_t>(k);
    std::iter_swap(rest, std::ranges::max_element(rest, rows.end(), {}, size));
    if (size(rows[k]) == 0) {
      throw InputError(fmt::format("the equations do not give {}_t", problem.unknowns[k]));
    }
    const Expr pivot = rows[k][k];
    for (Expr& entry : rows[k]) entry = entry / pivot;
    for (std::vector<Expr>& row : rows) {
      if (&row == &rows[k]) continue;
      const Expr factor = row[k];
      for (std::size_t i = 0; i < row.size(); ++i) row[i] = row[i] - factor * rows[k][i];
    }
  }
}

}  // namespace

LinearSystem read_linear_system(const Problem& problem) {
  require_line_in_time(problem);
  std::vector<std::vector<Expr>> rows;
  rows.reserve(problem.equations.size());
  for (const Equation& equation : problem.equations) {
    rows.push_back(read_row(equation, problem.unknowns));
  }
  solve_for_rates(rows, problem);
  const std::size_t m = rows.size();
  LinearSystem system;
  for (const std::vector<Expr>& row : rows) {
    for (std::size_t k = 0; k < m; ++k) {
      system.a.push_back(row[m + k]);
      system.c.push_back(-row[2 * m + k]);
    }
    system.f.push_back(row.back());
  }
  return system;
}

MatrixField::MatrixField(const std::vector<Expr>& entries, std::size_t m, std::span<const double> x)
    : MatrixField(m, x.size()) {
  for (std::size_t k = 0; k < entries.size(); ++k) {
    if (constant_value(entries[k]) == 0.0) continue;
    entries_[k].resize(points_);
    Program(entries[k], {variable("x")}).evaluate({x}, entries_[k]);
  }
}

MatrixXd MatrixField::at(std::size_t point) const {
  MatrixXd matrix(m_, m_);
  for (std::size_t k = 0; double& value : matrix.reshaped<Eigen::RowMajor>())
    value = entry(k++, point);
  return matrix;
}

void MatrixField::set(std::size_t point, const MatrixXd& matrix) {
  for (auto entry = entries_.begin(); const double value : matrix.reshaped<Eigen::RowMajor>()) {
    if (value != 0) entry->resize(points_);
    if (!entry->empty()) (*entry)[point] = value;
    ++entry;
  }
}

void MatrixField::add_product(double scale, std::span<const double> v, std::span<double> out,
                              std::size_t offset) const {
  for (std::size_t k = 0; k < entries_.size(); ++k) {
    const std::vector<double>& entry = entries_[k];
    const double* from = &v[k % m_ * (v.size() / m_) + offset];
    double* to = &out[k / m_ * points_];
    for (std::size_t j = 0; j < entry.size(); ++j) to[j] += scale * entry[j] * from[j];
  }
}

LowerOrderTerms::LowerOrderTerms(const LinearSystem& system, std::span<const double> x)
    : c_(system.c, system.size(), x) {
  for (const Expr& f : system.f) f_.emplace_back(f, std::vector<std::string>{}, x);
}

void LowerOrderTerms::add(double scale, double t, std::span<const double> u,
                          std::span<double> out) {
  c_.add_product(scale, u, out);
  const std::size_t n = out.size() / f_.size();
  for (std::size_t i = 0; i < f_.size(); ++i) {
    if (f_[i].constant() == 0.0) continue;
    kernels::combine({{1, out.subspan(i * n, n)}, {scale, f_[i](t)}}, out.subspan(i * n, n));
  }
}

double LowerOrderTerms::at(std::size_t unknown, std::size_t point, double t,
                           std::span<const double> u) {
  const std::size_t m = f_.size();
  double sum = f_[unknown].at(point, t, {});
  for (std::size_t k = 0; k < m; ++k) {
    sum += c_.entry(unknown * m + k, point) * u[k * (u.size() / m) + point];
  }
  return sum;
}

Characteristics characteristics_at(const MatrixXd& a, double x) {
  if (auto waves = Characteristics::of(a)) return std::move(*waves);
  throw InputError(fmt::format("the system is not hyperbolic at x = {:.6g}: it needs real speeds "
                               "and a full set of characteristics",
                               x),
                   {.key = "problem.equation"});
}

}  // namespace fdverify::lines
