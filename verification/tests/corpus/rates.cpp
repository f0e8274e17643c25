#include <fmt/core.h>

#include <algorithm>
#include <boost/test/unit_test.hpp>
#include <map>
#include <set>

#include "present/trace.hpp"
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
       {heat_specimens(), transport_specimens(), poisson_specimens(), assorted_specimens(),
        limiter_specimens(), euler_specimens(), splitting_specimens(), sbp_specimens(),
        grid_specimens(), axis_specimens(), interface_specimens(), iteration_specimens(),
        multistep_specimens(), adaptive_specimens(), element_specimens(), temperature_specimens(),
        neumann_specimens(), shifted_specimens()}) {
    all.insert(all.end(), family.begin(), family.end());
  }
  return all;
}

// Returns the verdict, with the first cause unless it is a pass.
std::string count(const Specimen& specimen, Tally& tally) {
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
  if (!right) BOOST_TEST_MESSAGE(result << trace_text(result));
  return to_string(result.verdict) +
         (result.passed() || result.causes.empty() ? "" : " " + result.causes[0].cause);
}

/// By name, the specimens that get another outcome than their label's.
using Exceptions = std::map<std::string, std::string>;

void check_each(const std::string& title, const Exceptions& exceptions,
                const std::function<void(Specimen&)>& change) {
  Tally tally;
  for (Specimen& specimen : every_specimen()) {
    change(specimen);
    const auto exception = exceptions.find(specimen.name);
    const std::string expected = exception != exceptions.end() ? exception->second
                                 : specimen.cause.empty()      ? "pass"
                                                               : "fail " + specimen.cause;
    const std::string outcome = count(specimen, tally);
    BOOST_TEST(outcome == expected, fmt::format("{}: {{\"{}\", \"{}\"}}, not {}", title,
                                                specimen.name, outcome, expected));
  }
  BOOST_TEST_MESSAGE(
      fmt::format("{}: {} faulty, {} pass, {} have the right first cause; {} correct, {} fail, {} "
                  "are inconclusive, {} had an extra run",
                  title, tally.faulty, tally.false_passes, tally.right_causes, tally.correct,
                  tally.false_alarms, tally.undecided, tally.run_again));
  BOOST_TEST(tally.false_alarms == 0);
}

BOOST_AUTO_TEST_CASE(each_specimen_gets_its_verdict_and_first_cause) {
  check_each("as written", {{"string: five digits", "inconclusive round-off"}}, [](Specimen&) {});
}

BOOST_AUTO_TEST_CASE(so_it_does_in_another_norm) {
  check_each("in L2", {{"string: five digits", "inconclusive round-off"}}, [](Specimen& specimen) {
    if (specimen.expect.find("norm") == std::string::npos) specimen.expect += "\nnorm = 'l2'";
  });
}

BOOST_AUTO_TEST_CASE(and_on_uneven_ladders) {
  check_each("on uneven ladders", {{"string: five digits", "inconclusive round-off"}},
             [](Specimen& specimen) {
               std::set<int> sizes;
               for (const int n : specimen.n)
                 sizes.insert(n * (sizes.size() % 2 == 0 ? 95 : 83) / 100 +
                              static_cast<int>(sizes.size()));
               specimen.n.assign(sizes.begin(), sizes.end());
             });
}

// These take evidence away, so some slips go unseen. That must never turn into a false alarm.
BOOST_AUTO_TEST_CASE(less_evidence_raises_no_false_alarm) {
  check_each("without the finest level",
             {{"heat: array too short", "pass"},
              {"advection: second-order term dropped", "fail time"},
              {"Poisson: slightly loose tolerance", "inconclusive pre-asymptotic"},
              {"layer: Robin coefficient 1% high", "fail inconsistent"},
              {"layer: pi as 3.1416", "pass"},
              {"sound: a coupling 0.1% low", "fail space"},
              {"string: five digits", "inconclusive round-off"},
              {"viscous Burgers: first order, as claimed", "inconclusive pre-asymptotic"}},
             [](Specimen& specimen) {
               if (specimen.n.size() > 3) specimen.n.pop_back();
             });
  check_each("with six digits",
             {{"heat: stages weighted equally", "fail"},
              {"heat: fourth order", "inconclusive round-off"},
              {"advection: eighth order, to round-off", "inconclusive round-off"},
              {"layer: pi as 3.1416", "pass"},
              {"Fisher: rate 0.1% high", "inconclusive pre-asymptotic"},
              {"string: five digits", "inconclusive round-off"},
              {"layer: to the limit of conditioning", "inconclusive round-off"}},
             [](Specimen& specimen) {
               if (specimen.digits == 0) specimen.digits = 6;
             });
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace fdverify::corpus
