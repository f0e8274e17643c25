#include <fmt/core.h>

#include <algorithm>

#include "rod.hpp"

using namespace fdverify;
using namespace fdverify::testing;

BOOST_AUTO_TEST_SUITE(output_folder_and_streams)

/// A case whose command is this script, which gives no solution.
std::string scripted_case(const std::string& script, const std::string& more = "") {
  return R"toml(problem = { equation = "u_xx = 0", x = [0, 1], exact = "sin(x)", boundary = "dirichlet" }
refine.n = [4, 8, 16]
expect.order = 2
method.command = ["sh", "-c", ''')toml" +
         script + "''', \"{n}\"]\n" + more;
}

BOOST_AUTO_TEST_CASE(no_command_loses_a_file_that_was_changed_or_in_its_way) {
  const Scratch here;
  here.write("rod.toml", rod_case);
  here.write("bad.toml", scripted_case("exit 1"));
  for (const std::string command : {"run rod.toml bad.toml", "report stored",
                                    "solve rod.toml --n 10", "analyze ftcs --equation u_t=u_xx"}) {
    const std::string write = "fdverify " + command + " --out out >/dev/null; ";
    const std::string mine = "grep -rlx mine out | wc -l";
    const std::string files =
        here.shell(fmt::format("rm -rf out; {0}{0}cp -rn out stored; find out -type f ! -name '.*'",
                               write))
            .out;
    BOOST_TEST((holds(files, ".svg") && !holds(files, ".orig")), command << ": " << files);
    const auto count = std::ranges::count(files, '\n');
    const std::string scribble =
        "for f in " + reports::replace_all(files, "\n", " ") + "; do echo $'\\nmine' >>$f; done; ";
    BOOST_TEST(
        std::stol(here.shell(fmt::format("{0}{1}{1}{2}", scribble, write, mine)).out) == count,
        command);
    BOOST_TEST(
        std::stol(
            here.shell(fmt::format("{}rm out/.fdverify-*; {}{}", scribble, write, mine)).out) ==
            2 * count,
        command);
  }
}

BOOST_AUTO_TEST_CASE(a_kept_run_folder_loses_only_what_the_run_left) {
  const Scratch here;
  here.write("a.toml",
             scripted_case("echo 1 >u.txt; echo 2 >v.txt; exit 1", "method.output = 'u.txt'"));
  const Ran ran = here.shell(
      "fdverify run a.toml --out out >/dev/null; sleep 0.05; echo mine >out/logs/a/n4/v.txt; "
      "for i in 1 2; do fdverify run a.toml --out out >/dev/null; done; "
      "cat out/logs/a/n4/*; ls -d out/logs/a/n4*/");
  BOOST_TEST(ran.out == "mine\nout/logs/a/n4-2/\nout/logs/a/n4/\n");
}

BOOST_AUTO_TEST_CASE(a_closed_output_changes_neither_the_reports_nor_the_exit_code) {
  const Scratch here;
  here.write("rod.toml", rod_case);
  // Descriptor 4 is a pipe that nobody reads any more.
  const std::string start = "rm -rf pipe out; mkfifo pipe; exec 3<>pipe 4>pipe 3<&-; ";
  for (const std::string closed : {">&4", ">&4 2>&4 --json", ">&-", "<&- >&- 2>&-"}) {
    for (const int order : {2, 3}) {
      check_ran(here.shell(fmt::format(
                    "{}fdverify run rod.toml --no-plots --out out --set expect.order={} {}", start,
                    order, closed)),
                order - 2);
      BOOST_TEST(holds(here.read("out/index.html"), "</html>"), closed);
      BOOST_TEST(!holds(here.read("out/.fdverify-run"), "order"), closed);
    }
  }
  check_ran(here.shell(start + "fdverify list >&4"), 0);
}

BOOST_AUTO_TEST_CASE(a_second_run_into_a_folder_waits_for_the_first) {
  const Scratch here;
  here.write("rod.toml", rod_case);
  here.write("slow.toml",
             scripted_case("touch started; until [ -e go ]; do sleep 0.02; done; exit 1"));
  const Ran ran = here.shell(R"sh(
      fdverify run slow.toml --no-plots >first --timeout 60 &
      until [ -e started ]; do sleep 0.02; done
      fdverify solve rod.toml --no-plots >/dev/null && echo solved
      fdverify run rod.toml --no-plots >second 2>said & second=$!
      until [ -s said ] || ! kill -0 $second; do sleep 0.02; done
      ls fdverify-out; touch go; wait; cat said; tail -qn 1 first second)sh");
  BOOST_TEST(ran.out ==
             "solved\nsolution.csv\nwaiting for another fdverify that writes into fdverify-out\n"
             "report: fdverify-out/index.html\nreport: fdverify-out/index.html\n");
}

BOOST_AUTO_TEST_CASE(github_is_given_ten_annotations_and_no_command_of_a_solver) {
  const Scratch here;
  for (int i = 0; i < 13; ++i) {
    here.write("cases/c" + std::to_string(i) + ".toml",
               scripted_case("echo 'a ##[error]b'; exit 1"));
  }
  here.write("cases/::warning::c.toml", "[problem");
  const Ran ran = here.shell("GITHUB_ACTIONS=true fdverify run cases --no-plots 2>&1");
  BOOST_TEST((holds(ran.out, "a ## [error]b") && !holds(ran.out, "##[")), ran.out);
  std::vector<std::string> commands = reports::lines_of(ran.out);
  std::erase_if(commands, [](const std::string& line) {
    return !line.substr(std::min(line.find_first_not_of(' '), line.size())).starts_with("::");
  });
  BOOST_TEST_REQUIRE(commands.size() == 10U);
  BOOST_TEST(holds(commands.back(), "And 4 more did not pass"));

  const Ran json = here.shell("GITHUB_ACTIONS=true fdverify run cases/c1.toml --no-plots --json");
  BOOST_TEST(!holds(json.out + json.err, "##["));
  BOOST_TEST(holds(json_of(json).dump(), "a ##[error]b"));
}

BOOST_AUTO_TEST_SUITE_END()
