#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "fdverify/result.hpp"
#include "model/cause.hpp"

// Evidence goes through an ordered table of rules, and `combine` makes one verdict of what they
// find.
namespace fdverify {

/// From the strongest. Causes that are equally sure keep the order of their rules.
enum class Confidence : std::uint8_t { certain, likely, possible, remote };

struct Explanation {
  CauseKind kind{};
  std::string message{};
  Confidence confidence = Confidence::likely;
};

/// What one rule has to say.
struct Finding {
  Verdict verdict = Verdict::fail;
  std::string message{};  ///< the verdict in a line; empty to keep the line as it is
  std::vector<Explanation> causes{};
  std::string evidence{};  ///< the numbers that the rule went by
  bool explained = true;   ///< false if later rules should go on to look for a cause
  std::string warning{};
};

/// When a rule is heard. Of each stage the first rule to speak is taken, and of `blame` all.
enum class Stage : std::uint8_t {
  opening,   ///< always: what the runs or the table show by themselves
  hidden,    ///< unless failed: a fault behind a good order
  excuse,    ///< unless passed: why the order is right all the same
  doubt,     ///< unless passed or explained: a fault that the orders only hint at
  failure,   ///< if failed and not explained: a reason that lies in the case, not the solver
  blame,     ///< likewise: where in the solver to look
  fallback,  ///< likewise
};

template <class Evidence>
struct Rule {
  Stage stage;
  const char* name;
  std::optional<Finding> (*apply)(const Evidence&);
};

/// What the rules came to. It starts as not passed.
struct Assessment {
  Verdict verdict = Verdict::inconclusive;
  std::string message{};
  std::vector<Explanation> causes{};  ///< likeliest first
  std::string warning{};
  std::vector<TraceEntry> trace{};

  [[nodiscard]] bool leads_with(CauseKind kind) const {
    return !causes.empty() && causes[0].kind == kind;
  }
};

/// The one place where findings become a verdict.
class Combiner {
 public:
  explicit Combiner(Assessment so_far) : result_(std::move(so_far)) {}

  [[nodiscard]] bool hears(Stage stage) const;
  void take(Stage stage, const char* rule, Finding finding);
  [[nodiscard]] const Assessment& result() const { return result_; }

 private:
  Assessment result_;
  std::optional<Stage> last_;  // in which a rule spoke
  bool explained_ = false;
};

/// Applies the rules, which are in order of their stages. A rule that is not heard reads no
/// evidence, and so costs no run. `so_far` is what an earlier table made of the same runs.
template <class Evidence>
Assessment combine(std::span<const Rule<Evidence>> rules, const Evidence& evidence,
                   Assessment so_far = {}) {
  Combiner combiner(std::move(so_far));
  for (const Rule<Evidence>& rule : rules) {
    if (!combiner.hears(rule.stage)) continue;
    if (auto finding = rule.apply(evidence))
      combiner.take(rule.stage, rule.name, std::move(*finding));
  }
  return combiner.result();
}

/// The assessment of a check that is a single rule.
Assessment assessment_of(const char* rule, Finding finding);

}  // namespace fdverify
