#include <boost/test/unit_test.hpp>
#include <cmath>

#include "fdverify/verify.hpp"
#include "support/program.hpp"

BOOST_AUTO_TEST_SUITE(coordinates)

using namespace fdverify;
using testing::holds;

const char* const pipe_wall = R"toml(
method.scheme = "five-point"
expect.order = 2
[problem]
coordinates = ["r", "z"]
measure = "r"
equation = "dr(r*u_r)/r + u_zz = 0"
r = [1, 2]
z = [0, 1]
exact = "r^4*sin(z)"
boundary = { all = "dirichlet", right = "u_r + u" }
)toml";

// The polar Laplacian of r^3*cos(theta) is 8*r*cos(theta).
BOOST_AUTO_TEST_CASE(derivatives_are_by_the_named_coordinates) {
  const Problem problem = pose({.equations = {"u_rr + u_r/r + dtheta(u_theta)/r^2 = 0"},
                                .space = {{"1", "2"}, {"0", "pi"}},
                                .exact = {{"", "r^3*cos(theta)"}},
                                .coordinates = {"r", "theta"}})
                              .problem;
  BOOST_TEST(evaluate(problem.equations[0].source, {{"x", 1.5}, {"y", 1.0}}) == 12 * std::cos(1.0),
             boost::test_tools::tolerance(1e-13));
}

BOOST_AUTO_TEST_CASE(a_study_runs_and_reports_in_them) {
  const CaseResult result = verify(pipe_wall);
  BOOST_TEST(result.passed(), result);
  BOOST_TEST(result.exact.at(0) == "r^4*sin(z)");
}

BOOST_AUTO_TEST_CASE(names_that_cannot_work_are_refused) {
  for (const auto& [setting, part] : std::vector<std::pair<std::string, std::string>>{
           {"problem.exact=x*z", "unknown name 'x'"},
           {"problem.equation=u_rr + u_xx = 0", "unknown name 'u_xx'"},
           {"problem.x=[0, 1]", "unknown key 'x'"},
           {"problem.parameters.r=1", "also a parameter"},
           {"problem.coordinates=['r', 't']", "cannot name a coordinate"},
           {"problem.measure=r - 1.5", "must be positive"}}) {
    const CaseResult result = verify(pipe_wall, {.settings = {setting}});
    BOOST_TEST((result.verdict == Verdict::error && holds(result.message, part)), result);
  }
}

BOOST_AUTO_TEST_CASE(source_takes_them_and_never_a_derivative_for_a_parameter) {
  const testing::Scratch here;
  const std::string command = "fdverify source --equation 'u_rr + u_r/r = 0' --exact 'r^3'";
  const testing::Ran refused = here.shell(command);
  BOOST_TEST((refused.code == 2 && holds(refused.err, "--coordinates r")), refused.err);
  const testing::Ran ran = here.shell(command +
                                      " --coordinates r --lang python > mms.py && python3 -c "
                                      "'import mms; print(mms.source(r=2.0))'");
  BOOST_TEST(ran.out == "18.0\n", ran.out << ran.err);
}

BOOST_AUTO_TEST_CASE(a_command_names_its_columns_by_them) {
  const testing::Scratch here;
  here.write("pipe.toml", pipe_wall);
  here.write("solver.py", R"(import math, sys
n = int(sys.argv[1])
print("u z r")
for i in range(n + 1):
    for j in range(n + 1):
        r, z = 1 + i/n, j/n
        print(r**4*math.sin(z) + r/n**2, z, r)
)");
  const testing::Ran ran = here.shell(
      R"(sed -i 's/^method.*/method.command = ["python3", "-S", "solver.py", "{n}"]/' pipe.toml
         fdverify run pipe.toml --no-plots)");
  BOOST_TEST(ran.code == 0, ran.out << ran.err);
}

BOOST_AUTO_TEST_SUITE_END()
