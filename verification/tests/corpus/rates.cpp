#include <fmt/core.h>

#include <algorithm>
#include <boost/test/unit_test.hpp>
#include <set>

#include "specimen.hpp"

namespace fdverify::corpus {
BOOST_AUTO_TEST_SUITE(rates)

struct Tally {
  int faulty = 0;
  int false_passes = 0;
  int right_causes = 0;
  int correct = 0;
  int false_alarms = 0;
  int undecided = 0;
  int run_again = 0;  ///< correct solvers with a plain order that were run beyond their ladder
};

std::vector<Specimen> every_specimen() {
  std::vector<Specimen> all;
  for (const auto& family :
       {heat_specimens(), transport_specimens(), poisson_specimens(), assorted_specimens()}) {
    all.insert(all.end(), family.begin(), family.end());
  }
  return all;
}

void count(const Specimen& specimen, Tally& tally) {
  std::size_t runs = 0;
  const CaseResult result = study(with(specimen, &Specimen::code, [&](Request request) {
    ++runs;
    return specimen.code(request);
  }));
  BOOST_TEST_REQUIRE((result.verdict != Verdict::error), specimen.name << ": " << result.message);
  bool right = result.passed();
  if (specimen.cause.empty()) {
    ++tally.correct;
    tally.false_alarms += result.verdict == Verdict::fail ? 1 : 0;
    tally.undecided += result.verdict == Verdict::inconclusive ? 1 : 0;
    const bool separate = specimen.expect.find("time_order") != std::string::npos;
    tally.run_again += !separate && runs > result.levels.size() ? 1 : 0;
  } else {
    right = !result.passed() && !result.causes.empty() && result.causes[0].cause == specimen.cause;
    ++tally.faulty;
    tally.false_passes += result.passed() ? 1 : 0;
    tally.right_causes += right ? 1 : 0;
  }
  if (!right)
    BOOST_TEST_MESSAGE("expected " << (specimen.cause.empty() ? "a pass" : specimen.cause) << ":\n"
                                   << result);
}

Tally tally_of(const std::string& title, const std::function<void(Specimen&)>& change) {
  Tally tally;
  for (Specimen& specimen : every_specimen()) {
    change(specimen);
    count(specimen, tally);
  }
  BOOST_TEST_MESSAGE(
      fmt::format("{}: {} faulty, {} pass, {} have the right first cause; {} correct, {} fail, {} "
                  "are inconclusive, {} had an extra run",
                  title, tally.faulty, tally.false_passes, tally.right_causes, tally.correct,
                  tally.false_alarms, tally.undecided, tally.run_again));
  BOOST_TEST(tally.false_alarms == 0);
  BOOST_TEST(tally.right_causes >= 0.9 * tally.faulty);
  return tally;
}

BOOST_AUTO_TEST_CASE(the_gate_tells_faulty_from_correct_and_says_why) {
  const Tally tally = tally_of("as written", [](Specimen&) {});
  BOOST_TEST(tally.faulty >= 40);
  BOOST_TEST(tally.correct >= 25);
  BOOST_TEST(tally.false_passes == 0);
  BOOST_TEST(tally.undecided <= 0.05 * tally.correct);
}

BOOST_AUTO_TEST_CASE(so_it_does_in_another_norm) {
  const Tally tally = tally_of("in L2", [](Specimen& specimen) {
    if (specimen.expect.find("norm") == std::string::npos) specimen.expect += "\nnorm = 'l2'";
  });
  BOOST_TEST(tally.false_passes == 0);
  BOOST_TEST(tally.undecided <= 0.05 * tally.correct);
}

// These take evidence away, so some slips go unseen. That must never turn into a false alarm.
BOOST_AUTO_TEST_CASE(less_evidence_raises_no_false_alarm) {
  tally_of("on uneven ladders", [](Specimen& specimen) {
    std::set<int> sizes;
    for (const int n : specimen.n)
      sizes.insert(n * (sizes.size() % 2 == 0 ? 95 : 83) / 100 + static_cast<int>(sizes.size()));
    specimen.n.assign(sizes.begin(), sizes.end());
  });
  tally_of("without the finest level", [](Specimen& specimen) {
    if (specimen.n.size() > 3) specimen.n.pop_back();
  });
  tally_of("with six digits", [](Specimen& specimen) {
    if (specimen.digits == 0) specimen.digits = 6;
  });
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace fdverify::corpus
