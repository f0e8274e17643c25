#pragma once

#include <concepts>
#include <filesystem>
#include <functional>
#include <initializer_list>
#include <limits>
#include <optional>
#include <ranges>
#include <string>
#include <utility>
#include <vector>

#include "fdverify/result.hpp"
#include "fdverify/solver.hpp"

namespace fdverify {

/// What a callable returns: the solution at the final time. A bare range of numbers, such as a
/// std::vector<float> or an Eigen vector, converts to it.
struct Solution {
  Solution() = default;
  template <std::ranges::input_range Range>
    requires std::floating_point<std::ranges::range_value_t<Range>>
  Solution(const Range& range)  // NOLINT(google-explicit-constructor): so a lambda may return one
      : values(std::ranges::begin(range), std::ranges::end(range)),
        precision(static_cast<double>(
            std::numeric_limits<std::ranges::range_value_t<Range>>::epsilon())) {}
  /// Quantities alone, for a case that has no field.
  template <std::same_as<Values> Named>
  Solution(Named named) : quantities(std::move(named)) {}  // NOLINT(google-explicit-constructor)

  std::vector<double> values{};  ///< unknown by unknown, each over all the points
  /// coordinates[d][i] belongs to point i; any points in any order. If empty, the points are the
  /// level's nodes, x varying fastest.
  std::vector<std::vector<double>> coordinates{};
  std::vector<double> weights{};  ///< the volume that each point stands for; optional
  std::optional<double> t{};      ///< the time reached, to be checked against the final time
  double precision = std::numeric_limits<double>::epsilon();  ///< of the solver's arithmetic
  /// A mesh on the points: each cell's nodes, in VTK's order. Their number tells the shape. The
  /// values may then be one for each cell.
  std::vector<std::vector<std::size_t>> cells{};
  /// In place of `values`, where the unknowns have points of their own: a Solution for each in
  /// turn. One that is not judged may be empty.
  std::vector<Solution> unknowns{};
  Values quantities{};  ///< by their names in [quantities]
};

/// The solver under test. It refers to a Solver, or holds a copy of a callable.
class Subject {
 public:
  using Function = std::function<Solution(const Problem&, const Resolution&)>;

  // NOLINTBEGIN(google-explicit-constructor): each is what a caller of verify() writes
  Subject(const Solver& solver) : solver_(std::shared_ptr<const Solver>(), &solver) {}

  template <std::invocable<const Problem&, const Resolution&> Callable>
  Subject(Callable callable) : solver_(solver_of(std::move(callable))) {}

  template <std::invocable<const Resolution&> Callable>
  Subject(Callable callable)
      : solver_(solver_of(
            [solve = std::move(callable)](const Problem&, const Resolution& level) mutable {
              return Solution(solve(level));
            })) {}
  // NOLINTEND(google-explicit-constructor)

  [[nodiscard]] const std::shared_ptr<const Solver>& solver() const { return solver_; }

 private:
  static std::shared_ptr<const Solver> solver_of(Function function);

  std::shared_ptr<const Solver> solver_;
};

/// What the command line's options of the same names say. A limit that is not set has its default.
struct VerifyOptions {
  std::vector<std::string> settings{};  ///< each KEY=VALUE, as for --set
  bool thread_safe = false;             ///< the subject may be called for several levels at once
  std::optional<double> max_nodes{};
  std::optional<double> max_updates{};
  // For a case whose method is a command:
  std::optional<double> timeout{};  ///< in seconds
  std::string launcher{};
  std::filesystem::path logs{};  ///< the folder to keep them in; if empty, none are
};

/// Runs the study that the text of a case file describes, with the subject in place of [method],
/// one run at a time. Bad input gives the verdict `error`, and an exception from a callable the
/// cause `crash`. Of a case with variants, the first with the worst verdict is returned, and holds
/// them all.
[[nodiscard]] CaseResult verify(const std::string& case_text, const Subject& subject,
                                const VerifyOptions& options = {});
[[nodiscard]] CaseResult verify_file(const std::filesystem::path& file, const Subject& subject,
                                     const VerifyOptions& options = {});

/// The same, with the case's own [method].
[[nodiscard]] CaseResult verify(const std::string& case_text, const VerifyOptions& options = {});
[[nodiscard]] CaseResult verify_file(const std::filesystem::path& file,
                                     const VerifyOptions& options = {});

/// What the options of `fdverify order` say.
struct OrderOptions {
  std::optional<double> order{};  ///< without one, any settled order above 0 passes
  bool at_least = false;
  std::optional<double> tolerance{};
  double floor = 0;
  std::optional<double> exact{};  ///< the values are those of a quantity with this limit
};

/// Judges a table of errors, one for each spacing, in any order. Bad input gives the verdict
/// `error`.
[[nodiscard]] CaseResult verify_order(const std::vector<double>& spacings,
                                      const std::vector<double>& values,
                                      const OrderOptions& options = {});

/// For a solver's loops: after `f = compile(source, {"x", "t"})`, call `f({x, t})`. Each thread
/// needs its own copy. Throws InputError if the expression holds any other variable.
std::function<double(std::initializer_list<double>)> compile(
    const Expr& e, const std::vector<std::string>& variables);

}  // namespace fdverify
