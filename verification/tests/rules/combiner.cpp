#include <boost/test/unit_test.hpp>

#include "model/conclusion.hpp"
#include "said.hpp"

namespace fdverify {
BOOST_AUTO_TEST_SUITE(combining)

struct Script {
  Lazy<std::optional<Finding>> hidden{}, excuse{}, doubt{}, first_blame{}, second_blame{};
};

// The verdict, the causes, and the rules that spoke.
std::string played(Verdict table, const Script& script) {
  const std::vector<Rule<Script>> rules{
      {Stage::hidden, "hidden", [](const Script& s) { return *s.hidden; }},
      {Stage::excuse, "excuse", [](const Script& s) { return *s.excuse; }},
      {Stage::doubt, "doubt", [](const Script& s) { return *s.doubt; }},
      {Stage::doubt, "again", [](const Script& s) { return *s.doubt; }},
      {Stage::blame, "first", [](const Script& s) { return *s.first_blame; }},
      {Stage::blame, "second", [](const Script& s) { return *s.second_blame; }}};
  const Assessment found = combine(std::span(rules), script, {.verdict = table});
  std::string text = to_string(found.verdict);
  for (const Explanation& cause : found.causes) text += " " + to_string(cause.kind);
  for (const TraceEntry& entry : found.trace) text += " /" + entry.rule;
  return text;
}

Finding blaming(CauseKind kind, Confidence confidence = Confidence::likely) {
  return {.causes = {{kind, "", confidence}}};
}

BOOST_AUTO_TEST_CASE(a_pass_measures_nothing_for_a_diagnosis) {
  const auto unread = []() -> std::optional<Finding> { throw std::logic_error("measured"); };
  BOOST_TEST(played(Verdict::pass, {.excuse = unread, .doubt = unread, .first_blame = unread}) ==
             "pass");
}

BOOST_AUTO_TEST_CASE(one_rule_of_a_stage_speaks_and_a_cause_ends_the_search) {
  BOOST_TEST(played(Verdict::inconclusive, {.doubt = blaming(CauseKind::unstable),
                                            .first_blame = blaming(CauseKind::time)}) ==
             "fail unstable /doubt");
  BOOST_TEST(played(Verdict::pass, {.hidden = Finding{.explained = false},
                                    .first_blame = blaming(CauseKind::time)}) ==
             "fail time /hidden /first");
  BOOST_TEST(played(Verdict::fail, {.excuse = Finding{Verdict::pass},
                                    .doubt = blaming(CauseKind::time)}) == "pass /excuse");
  BOOST_TEST(played(Verdict::inconclusive, {.first_blame = blaming(CauseKind::time)}) ==
             "inconclusive");
}

BOOST_AUTO_TEST_CASE(all_blame_is_heard_and_the_surest_comes_first) {
  Script script{.first_blame = blaming(CauseKind::time), .second_blame = blaming(CauseKind::space)};
  BOOST_TEST(played(Verdict::fail, script) == "fail time space /first /second");
  script.first_blame = blaming(CauseKind::time, Confidence::possible);
  BOOST_TEST(played(Verdict::fail, script) == "fail space time /first /second");
}

BOOST_AUTO_TEST_CASE(evidence_is_measured_once) {
  int count = 0;
  const Lazy<int> lazy = [&] { return ++count; };
  const auto read = [lazy] { return *lazy; };
  BOOST_TEST(count == 0);
  BOOST_TEST(*lazy + read() == 2);
}

BOOST_AUTO_TEST_CASE(the_tables_are_in_order_of_their_stages) {
  BOOST_TEST(std::ranges::is_sorted(error_rules(), {}, &Rule<Evidence>::stage));
  BOOST_TEST(std::ranges::is_sorted(table_rules(), {}, &Rule<TableEvidence>::stage));
}

BOOST_AUTO_TEST_CASE(a_later_check_never_improves_a_verdict) {
  CaseResult result;
  conclude({}, std::nullopt, result);
  add_check(simple_check(CheckKind::baseline, Verdict::pass, "fine"), result);
  BOOST_TEST(to_string(result.verdict) == "inconclusive");
  add_check(simple_check(CheckKind::baseline, Verdict::fail, "worse"), result);
  BOOST_TEST(to_string(result.verdict) + result.message + result.trace.back().rule ==
             "failworsebaseline");
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace fdverify
