#pragma once

#include <array>
#include <functional>
#include <numbers>
#include <string>
#include <vector>

#include "fdverify/result.hpp"
#include "fdverify/solver.hpp"

// Small solvers that share no code with the library. Like outside programs, they carry their own
// data, never read the Problem, and deliver the last frame alone.
namespace fdverify::corpus {

inline constexpr double pi = std::numbers::pi;

/// What a solver is told.
struct Request {
  int n = 0;
  int steps = 0;
  double end = 0;  ///< the final time; many solvers ignore it and keep their own
};

/// What it writes out.
struct Output {
  std::vector<std::vector<double>> axes{};
  std::vector<double> values{};
  double late_by = 0;  ///< the time that it reports, less the final time
  /// Given for scattered points; `axes` then holds each coordinate of every point.
  std::vector<double> weights{};
};

using Code = std::function<Output(Request)>;

struct Specimen {
  std::string name{};
  std::string problem{};  ///< the body of [problem]
  Code code{};
  std::vector<int> n{};  ///< empty to leave the ladder to the study
  std::string dt{};
  std::string expect = "order = 2";
  std::string cause{};  ///< the right first cause; empty for a correct solver
  int digits = 0;       ///< significant digits printed; 0 for all
  bool takes_dt = true;
  bool scattered = false;  ///< the points come as a cloud
  bool float32 = false;    ///< the printed values are then stored in single precision
};

/// Runs the specimen's case through the Solver seam.
CaseResult study(const Specimen& specimen);

/// The same specimen with one field changed.
template <class Value, class Given>
Specimen with(Specimen specimen, Value Specimen::* field, Given value) {
  specimen.*field = std::move(value);
  return specimen;
}

inline Specimen ladder(const Specimen& specimen, const std::vector<int>& n) {
  return with(specimen, &Specimen::n, n);
}
inline Specimen expecting(const Specimen& specimen, const char* expect) {
  return with(specimen, &Specimen::expect, expect);
}

std::vector<Specimen> heat_specimens();
std::vector<Specimen> transport_specimens();
std::vector<Specimen> poisson_specimens();
std::vector<Specimen> assorted_specimens();
std::vector<Specimen> limiter_specimens();
std::vector<Specimen> euler_specimens();
std::vector<Specimen> splitting_specimens();
std::vector<Specimen> sbp_specimens();
std::vector<Specimen> grid_specimens();
std::vector<Specimen> axis_specimens();
std::vector<Specimen> interface_specimens();
std::vector<Specimen> iteration_specimens();
std::vector<Specimen> multistep_specimens();
std::vector<Specimen> adaptive_specimens();
std::vector<Specimen> element_specimens();
std::vector<Specimen> temperature_specimens();
std::vector<Specimen> neumann_specimens();
std::vector<Specimen> shifted_specimens();
std::vector<Specimen> cross_term_specimens();
std::vector<Specimen> lagged_specimens();
std::vector<Specimen> spectral_specimens();
std::vector<Specimen> corner_specimens();
std::vector<Specimen> box_specimens();
std::vector<Specimen> projection_specimens();

/// The specimens of grid_specimens() whose grid is random, on the grids that `seed` gives.
std::vector<Specimen> rough_grid_specimens(unsigned seed);

/// lo + (j + offset)*(hi - lo)/n for j = 0...count - 1.
std::vector<double> positions(double lo, double hi, int n, int count, double offset = 0);

/// Solves a tridiagonal system in place of its right side.
template <class Real>
void thomas(const std::vector<Real>& below, std::vector<Real> diagonal,
            const std::vector<Real>& above, std::vector<Real>& x) {
  for (std::size_t j = 1; j < x.size(); ++j) {
    const Real factor = below[j] / diagonal[j - 1];
    diagonal[j] -= factor * above[j - 1];
    x[j] -= factor * x[j - 1];
  }
  x.back() /= diagonal.back();
  for (std::size_t j = x.size() - 1; j-- > 0;) x[j] = (x[j] - above[j] * x[j + 1]) / diagonal[j];
}

}  // namespace fdverify::corpus
