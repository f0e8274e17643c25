#include "fdverify/verify.hpp"

#include <algorithm>

#include "suite/run_case.hpp"
#include "fdverify/internal/parallel.hpp"

namespace fdverify {
namespace {

CaseResult verify_variants(const std::vector<CaseSource>& sources,
                           const std::shared_ptr<const Solver>& solver) {
  std::vector<CaseResult> results;
  // One job, since a user's solver need not be safe to call from several threads.
  with_jobs(solver ? 1 : 0, [&] {
    for (const CaseSource& source : sources) {
      results.push_back(run_case(prepare_case(source, {}, solver)).result);
    }
  });
  if (results.empty()) return {.message = "there is no case to run"};
  return *std::ranges::min_element(results, {}, &CaseResult::verdict);
}

}  // namespace

CaseResult verify(const std::string& case_text, const Subject& subject) {
  return verify_variants(parse_case_text(case_text, "case"), subject.solver());
}

CaseResult verify_file(const std::filesystem::path& file, const Subject& subject) {
  return verify_variants(find_cases({file.string()}), subject.solver());
}

CaseResult verify(const std::string& case_text) {
  return verify_variants(parse_case_text(case_text, "case"), nullptr);
}

CaseResult verify_file(const std::filesystem::path& file) {
  return verify_variants(find_cases({file.string()}), nullptr);
}

}  // namespace fdverify
