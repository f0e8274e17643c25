#include "model/rule.hpp"

#include <algorithm>

namespace fdverify {
namespace {

TraceEntry trace_of(const char* rule, const Finding& finding) {
  std::string text = to_string(finding.verdict);
  if (!finding.causes.empty()) text += ", " + to_string(finding.causes[0].kind);
  text += ": " + (!finding.message.empty()  ? finding.message
                  : !finding.causes.empty() ? finding.causes[0].message
                                            : finding.warning);
  return {rule, text, finding.evidence};
}

}  // namespace

bool Combiner::hears(Stage stage) const {
  if (stage == last_) return stage == Stage::blame;
  if (stage == Stage::opening) return true;
  if (stage == Stage::hidden) return result_.verdict != Verdict::fail;
  if (stage == Stage::excuse) return result_.verdict != Verdict::pass;
  if (stage == Stage::doubt) return result_.verdict != Verdict::pass && !explained_;
  return result_.verdict == Verdict::fail && !explained_;
}

void Combiner::take(Stage stage, const char* rule, Finding finding) {
  result_.trace.push_back(trace_of(rule, finding));
  result_.verdict = finding.verdict;
  if (!finding.message.empty()) result_.message = std::move(finding.message);
  result_.warning = std::move(finding.warning);
  std::vector<Explanation>& causes = result_.causes;
  if (stage != last_) causes.clear();
  for (Explanation& cause : finding.causes) {
    const auto place =
        std::ranges::upper_bound(causes, cause.confidence, {}, &Explanation::confidence);
    causes.insert(place, std::move(cause));
  }
  last_ = stage;
  explained_ = finding.explained;
}

Assessment assessment_of(const char* rule, Finding finding) {
  Combiner combiner({});
  combiner.take(Stage::opening, rule, std::move(finding));
  return combiner.result();
}

}  // namespace fdverify
