#include <boost/test/unit_test.hpp>
#include <map>

#include "specimen.hpp"

namespace fdverify::corpus {
BOOST_AUTO_TEST_SUITE(rough_grids)

// Pairwise orders scatter on a random grid, so one draw says little about the gate.
BOOST_AUTO_TEST_CASE(the_verdict_seldom_depends_on_the_draw) {
  constexpr unsigned draws = 40;
  constexpr int least_passes = 36;
  std::map<std::string, int> passes;
  for (unsigned seed = 1; seed <= draws; ++seed) {
    for (const Specimen& specimen : rough_grid_specimens(seed)) {
      const CaseResult result = study(specimen);
      const Verdict wrong = specimen.cause.empty() ? Verdict::fail : Verdict::pass;
      BOOST_TEST((result.verdict != wrong && result.verdict != Verdict::error),
                 "seed " << seed << ": " << result);
      if (specimen.cause.empty()) passes[specimen.name] += result.passed() ? 1 : 0;
    }
  }
  BOOST_TEST(!passes.empty());
  for (const auto& [name, count] : passes)
    BOOST_TEST(count >= least_passes, name << " passes " << count << " times in " << draws);
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace fdverify::corpus
