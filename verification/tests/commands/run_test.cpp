#include "rod.hpp"

using namespace fdverify::testing;

BOOST_AUTO_TEST_SUITE(running)

/// From a separate NumPy program.
constexpr double rod_error_at_10 = 6.8681821e-2;

BOOST_AUTO_TEST_CASE(a_right_order_passes_and_a_wrong_one_exits_1) {
  const Scratch here;
  here.write("rod.toml", rod_case);
  const Ran ran = here.shell("fdverify run rod.toml --no-plots --json");
  check_ran(ran, 0);
  const auto result = json_of(ran)["cases"][0];
  BOOST_TEST(result["name"].get<std::string>() == "rod");
  BOOST_TEST(result["levels"][0]["steps"].get<int>() == 10);
  BOOST_TEST(result["levels"][0]["errors"]["max"].get<double>() == rod_error_at_10,
             boost::test_tools::tolerance(1e-6));
  BOOST_TEST(here.read("fdverify-out/results.json") == ran.out);
  check_ran(here.shell("fdverify run rod.toml --no-plots --set expect.order=3"), 1, "FAIL");
  check_ran(here.shell("fdverify run rod.toml --no-plots --set expect.order=1"), 1);
  check_ran(here.shell("fdverify run rod.toml --no-plots --set 'n=[40,80]' --no-extend"), 1,
            "INCONCLUSIVE");
  check_ran(here.shell("fdverify run rod.toml --no-plots --set 'n=[40,80]'"), 0, "was added");
}

BOOST_AUTO_TEST_CASE(bad_input_names_file_line_and_cause) {
  const Scratch here;
  const std::vector<std::array<std::string, 3>> faults{
      {"a*u_xx", "aa*u_xx",
       "rod.toml:5:19: unknown name 'aa'\n  5 | equation = \"u_t = aa*u_xx\"\n    |                "
       "   ^^ did you mean 'a'?"},
      {"x = [0, 1]", "x = [0, 1", "not valid TOML"},
      {"order = 2", "ordr = 2", "rod.toml:20:1: unknown key 'ordr'"},
      {"[refine]", "thta = 1\n[refine]", "rod.toml:15:1: unknown key 'thta'"},
      {"[expect]", "[expected]", "did you mean 'expect'?"},
      {"scheme =", "schem =", "did you mean 'scheme'?"},
      {"boundary = \"dirichlet\"", "", "rod.toml:4:1: the boundary is missing"},
      {"[10, 20", "[1, 20", "rod.toml:16:6: "},
      {"0.1*h", "-0.1*h", "rod.toml:17:6: dt must be positive"},
      {"a = 1.0", "a = nan", "rod.toml:6:20: "},
      {"a*u_xx", "a*u_xxx", "u_xxx"},
      {"40, 80]", "40, 200000000]", "--max-nodes"},
      {"0.1*h", "1e-13*h", "--max-updates"}};
  for (const auto& [from, to, message] : faults) {
    here.write("rod.toml", rod_with(from, to));
    const Ran ran = here.shell("fdverify run rod.toml --no-plots");
    check_ran(ran, 2);
    BOOST_TEST(holds(ran.err, message), ran.err << " lacks " << message);
  }
}

BOOST_AUTO_TEST_CASE(infinite_initial_data_are_not_an_instability) {
  const Scratch here;
  here.write("rod.toml", rod_with("sin(2*pi*x)*exp(10*t)", "1/x"));
  check_ran(here.shell("fdverify run rod.toml --no-plots"), 1, "cause: non-finite");
  check_ran(here.shell("fdverify run rod.toml --no-plots --set expect.cause=unstable"), 1);
}

BOOST_AUTO_TEST_CASE(bad_usage_exits_2_and_json_stays_json) {
  const Scratch here;
  here.write("rod.toml", rod_case);
  here.write("empty/notes.txt", "");
  for (const char* arguments :
       {"rod.toml --filter none", "rod.toml --tag none", "missing.toml", "empty",
        "rod.toml --jobs 0", "rod.toml --shard 3/2", "rod.toml --set b=1",
        "rod.toml --out rod.toml/out", "rod.toml --baseline ''", "rod.toml --baseline rod.toml",
        "--frobnicate"}) {
    const Ran ran = here.shell(std::string("fdverify run --json --no-plots ") + arguments);
    check_ran(ran, 2, "error: ");
    BOOST_TEST(json_of(ran)["verdict"].get<std::string>() == "error", arguments);
  }
  check_ran(here.shell("fdverify rnu"), 2, "did you mean 'run'?");
  check_ran(here.shell("fdverify run rod.toml --no-plots >/dev/full"), 2);
}

BOOST_AUTO_TEST_CASE(one_bad_case_stops_no_other_and_no_tag_hides_it) {
  const Scratch here;
  here.write("cases/a.toml", "[problem");
  here.write("cases/b.toml", rod_case);
  here.write("cases/more/b.toml", rod_case);
  const Ran ran = here.shell("fdverify run cases cases/b.toml --tag heat --no-plots --json");
  check_ran(ran, 2, "cases/a.toml:1:");
  std::map<std::string, std::string> verdicts;
  const nlohmann::json results = json_of(ran);
  for (const auto& result : results["cases"]) verdicts[result["name"]] = result["verdict"];
  const std::map<std::string, std::string> expected{
      {"a", "error"}, {"cases/b", "pass"}, {"cases/more/b", "pass"}};
  BOOST_CHECK(verdicts == expected);
}

BOOST_AUTO_TEST_CASE(files_saved_any_way_give_the_same_result) {
  const Scratch here;
  here.write("plain.toml", rod_case);
  here.write("pasted.toml",
             fdverify::reports::replace_all(rod_with("x = [0, 1]", "x\u00A0= [−0, 1]"),
                                            "\"u_t = a*u_xx\"", "“u_t − a*u_xx = 0”"));
  const Ran ran = here.shell(R"(mkdir 'é dossier' && mv *.toml 'é dossier' && cd 'é dossier' &&
    { printf '\xef\xbb\xbf'; sed 's/$/\r/' plain.toml; } >windows.toml &&
    iconv -f UTF-8 -t UTF-16 plain.toml >marked.toml && iconv -f UTF-8 -t UTF-16BE plain.toml >unmarked.toml &&
    sed 's/Rod/Tige chauff\xe9e/' plain.toml >latin.toml && cd .. &&
    LC_ALL=de_DE.UTF-8 fdverify run 'é dossier' --no-plots --json)");
  check_ran(ran, 0, "Tige chauffée");
  const auto cases = json_of(ran)["cases"];
  BOOST_TEST(cases.size() == 6U);
  for (const auto& result : cases) {
    BOOST_TEST(result["levels"][0]["errors"]["max"].get<double>() == rod_error_at_10,
               boost::test_tools::tolerance(1e-6));
  }
}

BOOST_AUTO_TEST_CASE(a_variant_is_reproduced_by_its_command) {
  const Scratch here;
  here.write("it's.toml",
             rod_case +
                 "[[variants]]\nname = \"cn\"\n[[variants]]\nname = \"first order\"\n"
                 "method.scheme = \"btcs\"\nrefine.n = [160, 320, 640, 1280]\nexpect.order = 1\n");
  const auto cases =
      json_of(here.run({"run", "it's.toml", "--no-plots", "--json", "--set", "a=0.5"}))["cases"];
  BOOST_TEST_REQUIRE(cases.size() == 2U);
  const Ran again = here.shell(cases[1]["reproduce"].get<std::string>() + " --no-plots --json");
  check_ran(again, 0, "it's.first order");
  BOOST_TEST(json_of(again)["cases"].size() == 1U);
  BOOST_TEST(json_of(again)["cases"][0]["order"].get<double>() == cases[1]["order"].get<double>());
}

BOOST_AUTO_TEST_CASE(results_do_not_depend_on_jobs) {
  const Ran ran = Scratch().shell(
      "for j in 1 3; do fdverify run --filter 'heat-*' --jobs $j --no-plots --json | grep -v "
      "seconds >$j.json; done;"
      "cmp 1.json 3.json && head -n 3 1.json");
  check_ran(ran, 0, R"("verdict": "pass")");
}

BOOST_AUTO_TEST_CASE(bash_completes_commands_options_and_choices) {
  const Ran ran = Scratch().shell(R"(source <(fdverify completion bash)
    try() { COMP_WORDS=(fdverify "$@"); COMP_CWORD=$#; _fdverify; echo "${COMPREPLY[*]}"; }
    try ana; try run --bas; try source --lang f)");
  BOOST_TEST(ran.out == "analyze\n--baseline\nfortran freefem\n");
}

BOOST_AUTO_TEST_SUITE_END()
