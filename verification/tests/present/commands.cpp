#include <boost/test/unit_test.hpp>
#include <cmath>
#include <nlohmann/json.hpp>
#include <numbers>

#include "support/program.hpp"

BOOST_AUTO_TEST_SUITE(commands)

using namespace fdverify::testing;
using nlohmann::json;

/// sin(pi*x) is an eigenvector of ftcs, which multiplies it by 1 - 4*r*sin^2(pi*h/2) each step.
struct Rod : Scratch {
  Rod() {
    write("rod.toml", R"toml(
title = "热传导 `touch pwned` </script>"
problem = { equation = "u_t = u_xx", x = [0, 1], t = [0, 0.1], exact = "sin(pi*x)*exp(-pi^2*t)", boundary = "dirichlet" }
method.scheme = "ftcs"
refine = { n = [10, 20, 40], dt = "0.4*h^2" }
expect.order = 2
)toml");
  }

  [[nodiscard]] bool has(const std::string& file) const { return exists(path() / file); }
};

BOOST_FIXTURE_TEST_CASE(run_writes_every_report_and_no_stray_file, Rod) {
  const Ran ran = run({"run", "rod.toml"});
  BOOST_TEST(ran.code == 0);
  BOOST_TEST(ran.err == "");
  BOOST_TEST(!holds(ran.out, "\x1b"));
  BOOST_TEST(
      shell("LC_ALL=C ls . fdverify-out fdverify-out/plots/rod | xargs").out ==
      ".: fdverify-out rod.toml "
      "fdverify-out: index.html junit.xml plots results.csv results.json results.md results.tex "
      "fdverify-out/plots/rod: convergence.dat convergence.gp convergence.svg "
      "solution.dat solution.gp solution.svg\n");
  for (const char* part : {"热传导 `touch pwned` &lt;/script&gt;", "u_t = u_xx", "derived source",
                           "fdverify run rod.toml", "src=\"data:image/svg+xml,"}) {
    BOOST_TEST(holds(read("fdverify-out/index.html"), part), part);
  }
  BOOST_TEST(holds(read("fdverify-out/results.csv"), "\nrod,pass,max,10,0.1,0.004,25,"));
}

BOOST_FIXTURE_TEST_CASE(report_draws_the_same_convergence_plot_from_stored_results, Rod) {
  BOOST_TEST(
      shell("fdverify run rod.toml --out a && fdverify report a --out b --plot-format png && "
            "cmp {a,b}/plots/rod/convergence.svg && test -s b/plots/rod/convergence.png")
          .code == 0);
}

BOOST_FIXTURE_TEST_CASE(a_rerun_leaves_nothing_stale_and_keeps_the_users_files, Rod) {
  write("old.toml", R"toml(
problem = { equation = "u_xx = 0", x = [0, 1], exact = "sin(x)", boundary = "dirichlet" }
method.command = ["sh", "-c", "echo oops >&2; exit 1", "{n}"]
refine.n = [4, 8, 16]
expect.order = 2
)toml");
  write("out/logs/old/mine.log", "mine");
  BOOST_TEST(shell("touch -d yesterday out/logs/old/mine.log; "
                   "fdverify run rod.toml old.toml --out out >/dev/null; grep -rq oops out/logs")
                 .code == 0);
  BOOST_TEST(run({"run", "rod.toml", "--out", "out", "--no-plots"}).code == 0);
  BOOST_TEST(shell("grep -rl oops out; find out -mindepth 2 -type f").out ==
             "out/logs/old/mine.log\n");
}

BOOST_FIXTURE_TEST_CASE(hostile_variant_names_stay_inside_the_folder, Rod) {
  write("rod.toml", read("rod.toml") + R"toml(
[[variants]]
name = "/../../../up"
[[variants]]
name = "`touch pwned` '=1+1"
)toml");
  const Ran ran = run({"run", "rod.toml", "--out", "a/out"});
  BOOST_TEST(ran.code == 0, ran.err);
  BOOST_TEST(shell("ls -A . a | xargs; find . -name 'pwned' -o -name up").out ==
             ".: a rod.toml a: out\n");
  BOOST_TEST(
      shell("ls a/out/plots/*/convergence.svg a/out/comparisons/rod/solutions.svg | wc -l").out ==
      "3\n");
}

BOOST_FIXTURE_TEST_CASE(a_kill_during_the_plots_leaves_whole_files_that_a_rerun_removes, Rod) {
  write("bin/gnuplot", "#!/bin/sh\nkill -KILL $PPID\n");
  BOOST_TEST(shell("chmod +x bin/*; PATH=$PWD/bin:$PATH fdverify run rod.toml").code == 128 + 9);
  BOOST_TEST(json::parse(read("fdverify-out/results.json"))["verdict"] == "pass");
  BOOST_TEST(has("fdverify-out/plots/rod/convergence.dat"));
  BOOST_TEST(run({"run", "rod.toml", "--no-plots"}).code == 0);
  BOOST_TEST(shell("find fdverify-out -mindepth 1 -type d").out == "");
}

BOOST_FIXTURE_TEST_CASE(without_gnuplot_all_else_works, Rod) {
  const Ran ran = shell("PATH=/nowhere $(which fdverify) run rod.toml");
  BOOST_TEST(ran.code == 0);
  BOOST_TEST(holds(ran.out, "\nno plots: gnuplot is not installed"));
  BOOST_TEST(holds(read("fdverify-out/index.html"), "no plots"));
  BOOST_TEST(shell("PATH=/nowhere $(which fdverify) solve rod.toml").code == 0);
  BOOST_TEST(shell("PATH=/nowhere $(which fdverify) solve rod.toml --animate").code == 2);
}

BOOST_FIXTURE_TEST_CASE(a_full_disk_is_exit_2_and_leaves_no_earlier_verdict, Rod) {
  BOOST_TEST(run({"run", "rod.toml", "--no-plots"}).code == 0);
  const Ran ran = shell("(ulimit -f 1; fdverify run rod.toml >/dev/null)");
  BOOST_TEST(ran.code == 2);
  BOOST_TEST(holds(ran.err, "cannot write fdverify-out/results.json"));
  BOOST_TEST(shell("ls fdverify-out").out == "");
}

BOOST_FIXTURE_TEST_CASE(annotations_leave_json_alone, Rod) {
  const std::string command =
      "GITHUB_ACTIONS=true GITHUB_WORKSPACE=$PWD GITHUB_STEP_SUMMARY=summary.md "
      "fdverify run rod.toml --no-plots --set expect.order=3";
  write("summary.md", "earlier\n");
  const std::string annotation = "::error file=rod.toml,line=1,title=FAIL rod::";
  BOOST_TEST(holds(shell(command).out, '\n' + annotation));
  BOOST_TEST(read("summary.md").starts_with("earlier\n# fdverify: FAIL"));
  const Ran ran = shell(command + " --json");
  BOOST_TEST(json::parse(ran.out)["verdict"] == "fail");
  BOOST_TEST(ran.err.starts_with(annotation));
}

BOOST_FIXTURE_TEST_CASE(an_error_is_annotated_at_its_line_even_if_stored_without_one, Rod) {
  const std::string github = "GITHUB_ACTIONS=true GITHUB_WORKSPACE=$PWD fdverify ";
  const std::string annotation = "::error file=bad.toml,line=3,title=ERROR bad::";
  for (const std::string fault : {"tags = ?", "tags = 1.5"}) {
    write("bad.toml", "title = 'bad'\n\n" + fault + '\n');
    BOOST_TEST(holds(shell(github + "run bad.toml --no-plots").out, annotation), fault);
    json stored = json::parse(read("fdverify-out/results.json"));
    BOOST_TEST(stored["cases"][0]["location"] == json({{"line", 3}, {"column", 8}}));
    stored["cases"][0].erase("location");
    write("old.json", stored.dump());
    BOOST_TEST(holds(shell(github + "report old.json --no-plots").out, annotation), fault);
  }
}

BOOST_FIXTURE_TEST_CASE(solve_gives_the_discrete_solution, Rod) {
  using std::numbers::pi;
  const double computed = std::pow(1 - 1.6 * std::pow(std::sin(pi / 20), 2), 25);
  const double error = computed - std::exp(-pi * pi / 10);
  const Ran ran = run({"solve", "rod.toml", "--n", "10", "--json", "--animate"});
  BOOST_TEST(ran.code == 0);
  const auto close = boost::test_tools::tolerance(1e-10);
  BOOST_TEST(json::parse(ran.out)["unknowns"][0]["errors"]["max"].get<double>() == -error, close);

  const std::string table = read("fdverify-out/solution.csv");
  BOOST_TEST(table.starts_with("x,u,exact,error\n"));
  BOOST_TEST(std::count(table.begin(), table.end(), '\n') == 12);
  BOOST_TEST(std::stod(table.substr(table.find("\n0.5,") + 5)) == computed, close);
  for (const std::string name : {"solution", "error", "profiles", "x-t"}) {
    BOOST_TEST(has("fdverify-out/" + name + ".svg"), name);
  }
  BOOST_TEST(holds(read("fdverify-out/profiles.dat"), "# t = 0.06\n"));
  const std::string gif = read("fdverify-out/animation.gif");
  BOOST_TEST(gif.starts_with("GIF8"));
  std::size_t frames = 0;
  for (std::size_t at = 0; (at = gif.find("\x21\xF9\x04", at + 1)) != gif.npos;) ++frames;
  BOOST_TEST(frames >= 26U);
}

BOOST_FIXTURE_TEST_CASE(solve_shows_an_early_blow_up_and_exits_1, Rod) {
  const Ran ran = run({"solve", "rod.toml", "--n", "200", "--set", "refine.dt=h^2", "--json"});
  BOOST_TEST(ran.code == 1);
  BOOST_TEST(json::parse(ran.out)["status"] == "unstable");
  BOOST_TEST(holds(read("fdverify-out/x-t.svg"), "log10 |u|"));
}

BOOST_FIXTURE_TEST_CASE(solve_draws_maps_in_2d, Rod) {
  write("plate.toml", R"toml(
problem = { equation = "u_xx + u_yy = 0", x = [0, 1], y = [0, 2], exact = "exp(x)*sin(y)", boundary = "dirichlet" }
method.scheme = "five-point"
expect.order = 2
)toml");
  BOOST_TEST(run({"solve", "plate.toml", "--n", "8"}).code == 0);
  BOOST_TEST(read("fdverify-out/solution.csv").starts_with("x,y,u,exact,error\n0,0,0,0,0\n0.125,"));
  BOOST_TEST(holds(read("fdverify-out/error.svg"), "<image"));
  BOOST_TEST(holds(run({"solve", "plate.toml", "--animate"}).err, "steady"));
}

BOOST_FIXTURE_TEST_CASE(solve_refuses_bad_grids_before_touching_the_folder, Rod) {
  for (const auto& [n, reason] : {std::pair{"1", "at least 2"}, {"1000000", "--max-updates"}}) {
    const Ran ran = run({"solve", "rod.toml", "--n", n});
    BOOST_TEST(ran.code == 2);
    BOOST_TEST(holds(ran.err, reason), ran.err);
  }
  BOOST_TEST(!has("fdverify-out"));
}

BOOST_FIXTURE_TEST_CASE(list_shows_every_topic, Scratch) {
  const json listed = json::parse(run({"list", "--json"}).out);
  const std::string text = run({"list"}).out;
  for (const char* topic : {"schemes", "spaces", "integrators", "solutions", "problems", "cases"}) {
    BOOST_TEST(!listed.at(topic).empty(), topic);
    for (const json& item : listed.at(topic)) BOOST_TEST(holds(text, item["name"]));
  }
  const json& ftcs = listed["schemes"][0];
  BOOST_TEST(ftcs["name"] == "ftcs");
  BOOST_TEST(ftcs["stability"]["limit"] == 0.5);
  BOOST_TEST(!holds(run({"list", "integrators"}).out, "ftcs"));
}

BOOST_FIXTURE_TEST_CASE(the_manuals_page_of_schemes_is_current, Scratch) {
  const bool current =
      run({"list", "--markdown"}).out == read_file(source_folder() / "docs/schemes.md");
  BOOST_TEST(current, "run: build/bin/fdverify list --markdown > docs/schemes.md");
}

BOOST_AUTO_TEST_SUITE_END()
