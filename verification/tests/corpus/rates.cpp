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
       {heat_specimens(),        transport_specimens(), poisson_specimens(),
        assorted_specimens(),    limiter_specimens(),   euler_specimens(),
        splitting_specimens(),   sbp_specimens(),       grid_specimens(),
        axis_specimens(),        interface_specimens(), iteration_specimens(),
        multistep_specimens(),   adaptive_specimens(),  element_specimens(),
        temperature_specimens(), neumann_specimens(),   shifted_specimens(),
        cross_term_specimens(),  lagged_specimens(),    spectral_specimens(),
        corner_specimens(),      box_specimens(),       projection_specimens()}) {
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

void report(const std::string& title, const Tally& tally) {
  BOOST_TEST_MESSAGE(
      fmt::format("{}: {} faulty, {} pass, {} have the right first cause; {} correct, {} fail, {} "
                  "are inconclusive, {} had an extra run",
                  title, tally.faulty, tally.false_passes, tally.right_causes, tally.correct,
                  tally.false_alarms, tally.undecided, tally.run_again));
}

BOOST_AUTO_TEST_CASE(each_specimen_gets_its_verdict_and_first_cause) {
  // Where the gate falls short of a label, this is what it says instead.
  const std::map<std::string, std::string> shortfalls{
      {"string: five digits", "inconclusive round-off"},
      {"Sod: stops 2.5% late", "fail shock-speed"},
      {"Sod: stops 2.5% late, by its density", "fail shock-speed"},
      {"Sod: stops 2.5% late, finer", "fail shock-speed"},
      {"Sod: gamma 5/3", "fail shock-speed"},
      {"Sod: diaphragm at 0.51", "fail shock-speed"},
      {"Sod: right pressure 0.125", "fail shock-speed"},
      {"SBP: 59/34 typed as 1.7353", "fail space"},
      {"rough grid: weights of an even grid", "fail space"},
      {"interface: arithmetic mean", "fail discontinuity"},
      {"interface: harmonic mean of the two nodes", "fail discontinuity"},
      {"interface: conductivity of the midpoint", "fail discontinuity"},
      {"interface: shares swapped", "fail discontinuity"},
      {"interface: an insulator, in L2", "inconclusive"},
      {"adaptive: clock advanced before the step", "fail"},
      {"P1: wall values of the unmoved nodes", "fail space"},
      {"spectral: grid includes the end of the period", "fail boundary"},
      {"corner: power typed as 0.67", "fail boundary"},
      {"3D: spacing of x used for z", "fail boundary"},
      {"3D: three levels, single precision", "inconclusive pre-asymptotic"},
      {"projection: pressure of the step before", "fail final-time"}};
  Tally tally;
  for (const Specimen& specimen : every_specimen()) {
    const auto known = shortfalls.find(specimen.name);
    const std::string expected = known != shortfalls.end() ? known->second
                                 : specimen.cause.empty()  ? "pass"
                                                           : "fail " + specimen.cause;
    const std::string outcome = count(specimen, tally);
    BOOST_TEST(outcome == expected, specimen.name << ": " << outcome << ", not " << expected);
  }
  report("as written", tally);
  BOOST_TEST(tally.false_passes + tally.false_alarms == 0);
}

// No correct solver may fail, and no faulty one pass but those whose slip the change hides.
void check_changed(const std::string& title, const std::set<std::string>& hidden,
                   const std::function<void(Specimen&)>& change) {
  Tally tally;
  for (Specimen& specimen : every_specimen()) {
    change(specimen);
    const std::string outcome = count(specimen, tally);
    const bool right = specimen.cause.empty()
                           ? !outcome.starts_with("fail")
                           : (outcome == "pass") == hidden.contains(specimen.name);
    BOOST_TEST(right, title << ", " << specimen.name << ": " << outcome);
  }
  report(title, tally);
}

BOOST_AUTO_TEST_CASE(the_verdicts_hold_in_other_cases, *boost::unit_test::label("repeats")) {
  check_changed("in L2", {}, [](Specimen& specimen) {
    if (specimen.expect.find("norm") == std::string::npos) specimen.expect += "\nnorm = 'l2'";
  });
  check_changed("on uneven ladders", {}, [](Specimen& specimen) {
    std::set<int> sizes;
    for (const int n : specimen.n)
      sizes.insert(n * (sizes.size() % 2 == 0 ? 95 : 83) / 100 + static_cast<int>(sizes.size()));
    specimen.n.assign(sizes.begin(), sizes.end());
  });
  check_changed("without the finest level",
                {"heat: array too short", "layer: pi as 3.1416", "SBP: 59/34 typed as 1.7353",
                 "temperature: 1D, diffusivity 1% high"},
                [](Specimen& specimen) {
                  if (specimen.n.size() > 3) specimen.n.pop_back();
                });
  check_changed("with six digits",
                {"layer: pi as 3.1416", "SBP: 59/34 typed as 1.7353", "iteration: tolerance 1e-7"},
                [](Specimen& specimen) {
                  if (specimen.digits == 0) specimen.digits = 6;
                });
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace fdverify::corpus
