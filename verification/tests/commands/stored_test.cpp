#include "results/stored.hpp"

#include "fdverify/error.hpp"
#include "rod.hpp"

using namespace fdverify;
using namespace fdverify::testing;

BOOST_AUTO_TEST_SUITE(stored_results)

BOOST_AUTO_TEST_CASE(a_baseline_catches_a_worse_constant_at_the_same_order) {
  const Scratch here;
  here.write("cases/rod.toml", rod_case);
  here.write("cases/other.toml", rod_case);
  check_ran(here.shell("fdverify run cases --no-plots --out base"), 0);
  const std::string run = "fdverify run cases --no-plots --baseline base/results.json ";
  check_ran(here.shell(run + "--out base"), 2, "would be overwritten");
  check_ran(here.shell(run), 0);
  const Ran worse = here.shell(run + "--json --set 'exact=1.05*sin(2*pi*x)*exp(10*t)'");
  check_ran(worse, 1, "grew");
  BOOST_TEST(json_of(worse)["cases"][0]["causes"][0]["cause"].get<std::string>() == "regression");
  check_ran(here.shell(run + "--set 'n=[12,24,48,96]'"), 1, "no level");

  std::filesystem::remove(here.path() / "cases/other.toml");
  check_ran(here.shell(run), 1, "the baseline has this case");
  check_ran(here.shell(run + "--filter rod"), 0);
}

BOOST_AUTO_TEST_CASE(a_baseline_catches_a_fallen_order) {
  const Scratch here;
  here.write("rod.toml", rod_case);
  nlohmann::json stored = json_of(here.shell("fdverify run rod.toml --no-plots --json"));
  stored["cases"][0]["order"] = 2.1;
  here.write("base.json", stored.dump());
  check_ran(here.shell("fdverify run rod.toml --no-plots --baseline base.json"), 1,
            "the order fell");
}

BOOST_AUTO_TEST_CASE(shards_merge_and_a_missing_one_fails) {
  const Scratch here;
  for (const char* name : {"a", "b", "c"})
    here.write(std::string("cases/") + name + ".toml", rod_case);
  check_ran(here.shell("for i in 1 2 3 4; do fdverify run cases --no-plots --shard $i/4 --out s$i "
                       "|| exit; done"),
            0);
  const Ran merged = here.shell("fdverify report s1 s2 s3 s4/results.json --no-plots --json");
  check_ran(merged, 0);
  BOOST_TEST(json_of(merged)["cases"].size() == 3U);
  check_ran(here.shell("fdverify report s1 s2 s3 --no-plots"), 1, "shard 4/4");
  check_ran(here.shell("fdverify report s1 s1 --no-plots"), 2, "twice");
  check_ran(here.shell("rm cases/c.toml; fdverify run cases --no-plots --shard 3/4 --out s3;"
                       "fdverify report s1 s2 s3 s4 --no-plots"),
            1, "another list of cases");
}

// The files in data/format-1 stand for what users have stored. They must never change.
BOOST_AUTO_TEST_CASE(format_1_opens_whole) {
  const std::filesystem::path folder = source_folder() / "verification/tests/data/format-1";
  const nlohmann::json before = nlohmann::json::parse(read_file(folder / "results.json")).flatten();
  const nlohmann::json after = nlohmann::json::parse(to_json(read_results(folder))).flatten();
  for (const auto& field : before.items()) {
    BOOST_TEST((after.contains(field.key()) && after[field.key()] == field.value()), field.key());
  }
  check_ran(Scratch().run({"run", folder, "--no-plots", "--baseline", folder / "results.json"}), 0);
}

BOOST_AUTO_TEST_CASE(damaged_results_are_refused_and_never_pass) {
  for (const char* text :
       {"", "[]", R"({"format": 1, "cases": [)", R"({"format": 2, "cases": [{}]})",
        R"({"format": 1, "cases": []})", R"({"format": 1, "cases": [{"verdict": "ok"}]})",
        R"({"format": 1, "cases": [{"levels": 3}]})",
        R"({"format": 1, "verdict": "fail", "cases": [{"verdict": "pass"}]})"}) {
    BOOST_CHECK_THROW(results_from_json(text, "stored"), InputError);
  }
  BOOST_CHECK(overall_verdict(results_from_json(R"({"format": 1, "cases": [{}]})", "stored")) ==
              Verdict::error);
}

BOOST_AUTO_TEST_SUITE_END()
