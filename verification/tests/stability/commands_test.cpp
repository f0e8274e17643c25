#include <boost/test/unit_test.hpp>
#include <nlohmann/json.hpp>

#include "support/program.hpp"

BOOST_FIXTURE_TEST_SUITE(analysis_commands, fdverify::testing::Scratch)

using fdverify::testing::holds;
using fdverify::testing::Ran;
using nlohmann::json;

json parsed(const Ran& ran, int code = 0) {
  BOOST_TEST(ran.code == code, ran.out << ran.err);
  return json::parse(ran.out);
}

BOOST_AUTO_TEST_CASE(json_documents) {
  json heat = parsed(shell(
      "fdverify analyze ftcs --equation 'u_t = a*u_xx' --set a=2 --set h=0.1 --json --measure"));
  BOOST_TEST(heat["consistent"] == true);
  BOOST_TEST(heat["order"].dump() == R"({"space":2,"time":1})");
  BOOST_TEST(heat["stability"]["kind"] == "conditional");
  BOOST_TEST(heat["stability"]["number"] == "r");
  BOOST_TEST(heat["stability"]["limit"] == 0.5);
  BOOST_TEST(heat["stability"]["largest_dt"] == 0.0025);
  BOOST_TEST(heat["measured"]["agrees"] == true);
  json backward = parsed(shell("fdverify analyze btfs --equation 'u_t + u_x = 0' --json"));
  BOOST_TEST(backward["stability"]["intervals"].dump() == "[[1,null]]");

  json stencil = parsed(shell("fdverify stencil --derivative 2 --points=-1,0,1 --json"));
  BOOST_TEST(stencil["weights"].dump() == R"(["1","-2","1"])");
  BOOST_TEST(stencil["order"] == 2);
  BOOST_TEST(
      parsed(shell("fdverify stencil --derivative 1 --points 0,1 --at 1/2 --json"))["order"] == 2);
  BOOST_TEST(
      parsed(shell(
          "fdverify stencil --derivative xy --points=-1,1 --y-points 0,1 --json"))["order"] == 1);
  json type = parsed(shell("fdverify classify --equation 'u_xx + x*u_yy = 0' --at x=-4 --json"));
  BOOST_TEST(type["type"] == "hyperbolic");
  BOOST_TEST(type["speeds"].dump() == "[-2,2]");
}

BOOST_AUTO_TEST_CASE(an_inconsistent_formula_exits_1) {
  json wrong = parsed(run({"analyze", "--equation", "u_t + 2*u_x = 0", "--json", "--formula",
                           "(u[j,n+1] - u[j,n])/dt + (u[j,n] - u[j-1,n])/h = 0"}),
                      1);
  BOOST_TEST(wrong["consistent"] == false);
  BOOST_TEST(holds(wrong["message"], "approximates u_t + u_x = 0, not u_t + 2*u_x = 0"));
}

BOOST_AUTO_TEST_CASE(a_case_file_with_a_tableau_in_decimals) {
  write("own.toml", R"([problem]
equation = 'u_t + u_x = 0'
x = [0, 1]
t = [0, 1]
exact = 'sin(2*pi*(x - t))'
boundary = 'periodic'
[method]
space = 'central-2'
[method.tableau]
a = [[], [0.333333333333333], [0, 0.666666666666667]]
b = [0.25, 0, 0.75]
[expect]
order = 2
)");
  json found = parsed(run({"analyze", "own.toml", "--json"}));
  BOOST_TEST(found["order"]["time"] == 3);
  BOOST_TEST(found["stability"]["limit"].get<double>() == std::sqrt(3.0),
             boost::test_tools::tolerance(1e-7));
}

BOOST_AUTO_TEST_CASE(plots) {
  parsed(shell("fdverify analyze ftcs --equation 'u_t + u_x = u_xx' --set h=0.5 --out p --json"));
  for (const char* name : {"amplification", "complex-plane", "phase-speed", "region"}) {
    BOOST_TEST(holds(read(std::string("p/") + name + ".svg"), "</svg>"), name);
  }
}

BOOST_AUTO_TEST_CASE(bad_input_names_its_cause) {
  const std::string heat = "fdverify analyze --equation 'u_t = u_xx' ";
  for (const auto& [command, words] : std::vector<std::pair<std::string, std::string>>{
           {heat + "--formula 'u[j,n+1] = u[j,n]^2'", "nonlinear"},
           {heat + "--formula 'u[j+1,n] = u[j,n]'", "newest level"},
           {heat + "--formula 'u[j+1] = u[j]'", "newest time level"},
           {heat + "--formula 'u[j,n+1] = u[j,n]*exp(dt)'", "not a ratio of polynomials"},
           {heat + "--formula 'u[j,n+1] = u[j,n]*(1 + dt)^1000'", "limit of 64"},
           {heat, "just one of"},
           {heat + "ftsc", "ftcs"},
           {heat + "lax-wendroff", "u_xx"},
           {heat + "--space central-2", "just one of"},
           {heat + "ftcs --set h=0", "positive"},
           {heat + "ftcs --set h", "NAME=VALUE"},
           {heat + "ftcs --set dt=0.1", "needs h"},
           {heat + "ftcs --set courant=0.5", "number is r"},
           {heat + "ftcs --set b=2", "'b'"},
           {heat + "central-2+rk4 --set b=2", "--set b"},
           {heat + "ftcs --boundary neumann --n 100000", "from 4 to"},
           {"fdverify analyze ftcs", "--equation is missing"},
           {"fdverify analyze central-2+rk4 --equation 'u_t = a*u_xx' --set a=0",
            "no derivative in x"},
           {"fdverify stencil --derivative 2 --points 0,1", "at least 3 points"},
           {"fdverify stencil --derivative 1 --points 0,0.5,1/2", "twice"},
           {"fdverify stencil --derivative=-1 --points 0,1", "--derivative"},
           {"fdverify stencil --derivative 1 --points 0,1/0", "zero"},
           {"fdverify classify --equation 'u_t = u_xxx'", "order 3"},
           {"fdverify classify --equation 'u_t + v_x = 0'", "2 unknowns"},
           {"fdverify classify --equation 'u_tt = c*u_xx' --set k=1", "'k'"}}) {
    const Ran ran = shell(command);
    BOOST_TEST((ran.code == 2 && holds(ran.err, words)), command << "\n" << ran.out << ran.err);
  }
}

BOOST_AUTO_TEST_SUITE_END()
