#pragma once

#include <cstdint>
#include <functional>
#include <limits>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "fdverify/internal/expression.hpp"
#include "fdverify/method.hpp"

// The built-in schemes: what each declares, and how one is chosen and stepped.

namespace fdverify {

/// A scheme at work on one problem and resolution. It starts at step 0.
class Stepper {
 public:
  virtual ~Stepper() = default;
  /// Goes from step `from` to step `from + count`.
  virtual void advance(std::size_t from, std::size_t count) = 0;
  /// All that the next step depends on, newest level first, each laid out as Frame::values. A
  /// caller may overwrite it and advance from a step past the start-up. Valid until `advance`.
  virtual std::vector<std::span<double>> state() = 0;
  /// The newest level, without allocating.
  [[nodiscard]] virtual std::span<const double> values() const = 0;
  /// Why the values are NaN, if the scheme gave up on a step.
  [[nodiscard]] virtual std::string failure() const { return {}; }
};

/// Stable for lowest <= number <= highest.
struct StabilityClaim {
  std::string number{};  ///< "courant" or "r"; empty if there is no claim
  double lowest = 0;
  double highest = std::numeric_limits<double>::infinity();  ///< 0 for never
  bool highest_included = true;
};

/// A further key of [method].
struct SchemeOption {
  std::string key{};
  std::vector<std::string> choices{};  ///< empty for a number
  std::string fallback{};
  std::string summary{};
};

/// Why a scheme cannot solve a problem.
struct Objection {
  enum class Kind : std::uint8_t {
    problem_class,  ///< it is for another dimension, type of equation or number of unknowns
    detail,         ///< it lacks a term or a closure, or needs one
  };

  // NOLINTBEGIN(google-explicit-constructor): most objections are just their reason
  Objection(std::string reason, Kind kind = Kind::detail) : reason(std::move(reason)), kind(kind) {}
  Objection(const char* reason) : Objection(std::string(reason)) {}
  // NOLINTEND(google-explicit-constructor)

  std::string reason;  ///< a clause that names the term or the side: "it has no term like u_xxx"
  Kind kind;
};

/// What a scheme declares about itself. Tests measure each claim for every registered scheme.
struct Scheme {
  std::string name{};
  std::string family{};  ///< "heat", "advection", ...: a name is unique within its family
  std::string summary{};
  std::vector<std::string> aliases{};
  /// The linear constant-coefficient equation that `formula` discretises: "u_t = a*u_xx".
  std::string model{};
  /// In the syntax of parse_formula; it may use numeric options by their keys. Empty if the scheme
  /// is no single formula. A term that the scheme takes and the model lacks must be differenced
  /// centrally and weighted like the source, since the analysis takes it so.
  std::string formula{};
  bool frozen = false;  ///< model and formula describe a nonlinear scheme by frozen coefficients
  int time_order = 0;   ///< 0 when steady
  int space_order = 0;
  StabilityClaim stability{};
  std::vector<SchemeOption> options{};
  /// Rewrites the model, the formula and the claims for the method's options, and for terms that
  /// are treated in another way than the source. choose_scheme calls it.
  std::function<void(Scheme&, const Method&)> specialise{};
  /// The bytes of its sparse LU factors on so many nodes, if it always needs them.
  std::function<double(const Problem&, double nodes)> factor_bytes{};

  std::function<std::optional<Objection>(const Problem&)> objection{};

  // One of these two. The method holds every option, with fallbacks filled in, and the values
  // stand at grid_points(problem, resolution). The arguments outlive the stepper.
  std::function<std::unique_ptr<Stepper>(const Problem&, const Resolution&, const Method&)> start{};
  std::function<std::vector<double>(const Problem&, const Resolution&, const Method&)> steady{};
};

// What method.space and method.time may name. The steppers, the stability analysis and the
// listings all read these tables, so they cannot disagree.

/// The sum of weights[k]*v[j + first + k], over the divisor.
struct IntegerStencil {
  int first = 0;
  std::vector<int> weights{1};
  int divisor = 1;
};

/// left(derivative of u) = right(u)/h^m for the m-th derivative. Only a compact difference has a
/// left side other than the identity.
struct IntegerDifference {
  IntegerStencil right{};
  IntegerStencil left{};
};

enum class SpaceKind : std::uint8_t { central, compact, upwind, weno, muscl };

struct Space {
  std::string name{};
  std::vector<std::string> aliases{};
  std::string summary{};
  SpaceKind kind = SpaceKind::central;
  int order = 0;  ///< of the first derivative
  /// For a positive speed; a negative one mirrors it. For weno5 and muscl, the linear difference
  /// that they approach on smooth monotone data.
  IntegerDifference first{};
  IntegerDifference second{};  ///< centred, and of the order rounded up to an even number
  std::vector<SchemeOption> options{};

  [[nodiscard]] bool linear() const { return kind != SpaceKind::weno && kind != SpaceKind::muscl; }
};

/// A Runge-Kutta method, or else the linear multistep method
/// sum alpha[k]*u[n+1-k] = dt*sum beta[k]*F[n+1-k], which `tableau` then starts.
struct Integrator {
  std::string name{};
  std::vector<std::string> aliases{};
  std::string summary{};
  int order = 0;
  Tableau tableau{};  ///< c is left empty, for the row sums
  std::vector<std::string> alpha{};
  std::vector<std::string> beta{};

  [[nodiscard]] bool multistep() const { return !alpha.empty(); }
};

const std::vector<Space>& all_spaces();
const std::vector<Integrator>& all_integrators();

/// By name or alias, in any case. Throws InputError, with the key and the nearest known name.
const Space& find_space(std::string_view name);
const Integrator& find_integrator(std::string_view name);

namespace lines {

using Rows = std::vector<std::vector<double>>;

/// k_i = F(t + c_i*dt, u + dt*sum a_ij*k_j), and then u += dt*sum b_i*k_i.
struct Butcher {
  Rows a{};  ///< square
  std::vector<double> b{};
  std::vector<double> c{};
};

/// Throws InputError, with the key, if the shapes disagree or an entry is no finite constant.
Butcher read_tableau(const Tableau& tableau);

/// The order, up to 8, by the condition of every rooted tree. It is taken as 1 at most if c is not
/// the row sums of a.
int order_of(const Butcher& method);

}  // namespace lines

/// Every named scheme. Where names repeat, the first that accepts a problem solves it.
const std::vector<Scheme>& all_schemes();

/// Why the scheme cannot solve the problem, or nothing if it can.
std::optional<Objection> objection_to(const Scheme& scheme, const Problem& problem);

/// A method, checked against a problem.
struct ChosenScheme {
  Scheme scheme{};
  Method method{};  ///< with names in their usual spelling and every option filled in
  /// Neumann sides on which a coefficient is infinite, as on the axis of a cylinder.
  std::vector<std::size_t> singular_sides{};
};

/// Throws InputError, with the key at fault, if the method is unknown or cannot solve the problem.
ChosenScheme choose_scheme(const Method& method, const Problem& problem);

std::shared_ptr<const Solver> make_solver(ChosenScheme chosen);

/// What the textbooks' names in a text stand for, in h and dt: dx, dy, tau, r, nu and their like.
/// Names that the problem defines are left out, and so are numbers that its equation lacks.
Substitutions textbook_names(std::string_view text, const Problem& problem);

/// The formula with its indices called i, j and n, whatever letters it was typed with.
std::string with_usual_indices(std::string text, const Problem& problem);

/// A typed formula, in the names of the problem and of the textbooks.
Formula parse_typed_formula(const std::string& text, const Problem& problem);

/// The value of a numeric option, which may hold h, dt and the textbooks' names.
Expr parse_option(const std::string& text, const Problem& problem);

}  // namespace fdverify
