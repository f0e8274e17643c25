#include <algorithm>

#include "results/json.hpp"

namespace fdverify {

Verdict overall_verdict(const Results& results) {
  Verdict worst = results.cases.empty() && !results.shard ? Verdict::error : Verdict::pass;
  for (const CaseResult& result : results.cases) worst = std::min(worst, result.verdict);
  return worst;
}

int exit_code(Verdict verdict) {
  return verdict == Verdict::pass ? 0 : verdict == Verdict::error ? 2 : 1;
}

}  // namespace fdverify
