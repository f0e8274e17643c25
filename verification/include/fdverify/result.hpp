#pragma once

#include <cstddef>
#include <cstdint>
#include <iosfwd>
#include <limits>
#include <optional>
#include <string>
#include <vector>

namespace fdverify {

/// From worst to best, so that std::min combines them.
enum class Verdict : std::uint8_t { error, fail, inconclusive, pass };

inline constexpr double not_measured = std::numeric_limits<double>::quiet_NaN();

struct Errors {
  double max = not_measured;
  double l1 = not_measured;
  double l2 = not_measured;
  double h1 = not_measured;  ///< the seminorm; only for values = "elements"
};

struct Level {
  std::size_t n = 0;  ///< 0 if unknown
  double h = not_measured;
  double dt = not_measured;
  std::size_t steps = 0;
  Errors errors{};
  double order = not_measured;  ///< against the level before, in the case's norm
  bool used = true;             ///< whether the verdict on the order rests on it
  std::string note{};           ///< why not
  double seconds = not_measured;
};

/// A place in a case file, counted from 1; 0 where it is not known.
struct Location {
  std::size_t line = 0;
  std::size_t column = 0;
};

struct Cause {
  std::string cause{};  ///< such as "time" or "unstable"
  std::string message{};
};

struct Check {
  std::string name{};
  Verdict verdict = Verdict::error;
  std::string message{};
};

/// One unknown's own part of a study.
struct UnknownResult {
  std::string name{};
  Verdict verdict =
      Verdict::error;  ///< on its order; `inconclusive` if it is exact or none is expected
  double order = not_measured;
  std::optional<double> expected_order{};
  std::vector<Errors> errors{};  ///< for each level
  std::vector<double> orders{};  ///< against the level before, in the case's norm
};

/// One of [quantities]: a number that the solver yields.
struct QuantityResult {
  std::string name{};
  Verdict verdict = Verdict::error;
  double order = not_measured;
  std::optional<double> expected_order{};
  std::optional<double> exact{};
  std::vector<double> values{};  ///< for each level
  /// The distance from `exact`, or else from the next level's value, so that the last has none.
  std::vector<double> errors{};
  std::vector<double> orders{};     ///< against the level before
  std::vector<double> round_off{};  ///< the most that it accounts for, of each error
  // Without `exact`, from the three finest levels that round-off has not reached:
  double extrapolated = not_measured;
  double uncertainty = not_measured;  ///< of the finest of them, in the quantity's units
  double gci = not_measured;          ///< the same, as a fraction of its value
};

/// What one rule said on the way to the verdict.
struct TraceEntry {
  std::string rule{};
  std::string finding{};
  std::string evidence{};  ///< the numbers that it went by; not stored with results
};

/// All that a study found. It starts as not passed.
struct CaseResult {
  std::string name{};
  std::string title{};
  std::string group{};  ///< shared by the variants of one case file
  std::string file{};   ///< empty for a bundled case
  std::vector<std::string> tags{};
  std::vector<std::string> equations{};
  std::vector<std::string> sources{};  ///< derived from the exact solution, for each equation
  std::vector<std::string> exact{};
  std::string method{};
  std::string reproduce{};  ///< the command that runs this case again

  Verdict verdict = Verdict::error;
  std::string message{};  ///< the verdict in a line; for `error`, why the case could not be run
  std::string norm = "max";
  std::string refined = "h";    ///< the spacing that orders refer to: "h" or "dt"
  double order = not_measured;  ///< of the finest usable pair of levels
  double fitted_order = not_measured;
  double fitted_order_low = not_measured;  ///< the fit's 95% confidence interval
  double fitted_order_high = not_measured;
  std::optional<double> expected_order{};
  std::vector<Level> levels{};
  std::vector<Check> checks{};
  std::vector<Cause> causes{};  ///< likeliest first
  std::vector<std::string> warnings{};
  std::vector<TraceEntry> trace{};
  std::optional<Location> location{};     ///< of the fault in `file` that the message tells of
  std::vector<UnknownResult> unknowns{};  ///< those that are judged
  std::vector<QuantityResult> quantities{};
  /// From verify(): the result of every variant in the file's order, or of the one case.
  std::vector<CaseResult> variants{};

  [[nodiscard]] bool passed() const { return verdict == Verdict::pass; }
};

/// "pass", "fail", "inconclusive" or "error".
std::string to_string(Verdict verdict);

/// The verdict, the table and the causes, as the command line prints them.
std::string to_string(const CaseResult& result);
std::ostream& operator<<(std::ostream& out, const CaseResult& result);

}  // namespace fdverify
