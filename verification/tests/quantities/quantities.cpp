#include <boost/test/unit_test.hpp>
#include <cmath>
#include <nlohmann/json.hpp>
#include <numbers>

#include "fdverify/verify.hpp"
#include "support/program.hpp"

BOOST_AUTO_TEST_SUITE(quantities)

using namespace fdverify;
using std::numbers::pi;
using testing::holds;

/// The lowest eigenvalue of the three-point -u_xx on [0, 1]: pi^2 - pi^4*h^2/12 + ...
double eigenvalue(double h) { return std::pow(2 * std::sin(pi * h / 2) / h, 2); }

CaseResult judged(const std::string& keys, const std::function<double(double)>& value,
                  const std::string& sizes = "[10, 20, 40, 80]") {
  return verify("refine.n = " + sizes + "\n[quantities.q]\n" + keys,
                [&](const Resolution& level) { return Values{{"q", value(level.h)}}; });
}

bool fails_with(const CaseResult& result, const std::string& cause) {
  return result.verdict == Verdict::fail && !result.causes.empty() &&
         result.causes[0].cause == cause;
}

BOOST_AUTO_TEST_CASE(a_value_is_judged_against_its_limit) {
  const std::string keys = "exact = 'pi^2'\norder = 2";
  const CaseResult sound = judged(keys, eigenvalue);
  BOOST_TEST_REQUIRE(sound.passed(), sound);
  BOOST_TEST(sound.quantities.at(0).errors.back() == std::pow(pi, 4) / 12 / 6400,
             boost::test_tools::tolerance(1e-3));
  BOOST_TEST(fails_with(judged(keys, [](double h) { return eigenvalue(h) * (1 - h); }), "space"));
  BOOST_TEST(fails_with(judged(keys, [](double h) { return pi * pi + h * h * h; }), "too-high"));
  BOOST_TEST(fails_with(judged(keys, [](double) { return 9.8; }), "not-refined"));
  BOOST_TEST(fails_with(judged(keys, [](double h) { return h < 0.02 ? NAN : eigenvalue(h); }),
                        "non-finite"));
  BOOST_TEST(!judged(keys, [](double) { return pi * pi; }).passed());
  for (const double offset : {1.0, 1e-2, 1e-3, -1e-3, 1e-4, -1e-4}) {
    const CaseResult result = judged(keys, [&](double h) { return eigenvalue(h) + offset; });
    BOOST_TEST(fails_with(result, "inconsistent"), offset << result);
  }
}

BOOST_AUTO_TEST_CASE(the_verdict_does_not_depend_on_the_units) {
  for (const auto& [text, scale] : {std::pair("1e-20", 1e-20), {"1e20", 1e20}}) {
    const std::string keys = std::string("order = 2\nexact = 'pi^2*") + text + "'";
    const double unit = scale;
    BOOST_TEST(judged(keys, [&](double h) { return unit * eigenvalue(h); }).passed());
    BOOST_TEST(fails_with(judged(keys, [&](double h) { return unit * (pi * pi + h); }), "space"));
  }
}

BOOST_AUTO_TEST_CASE(self_convergence_gives_roaches_index_at_any_ratios) {
  const CaseResult result =
      judged("order = 2", [](double h) { return 3 + h * h; }, "[10, 15, 40, 50]");
  BOOST_TEST_REQUIRE(result.passed(), result);
  const QuantityResult& q = result.quantities.at(0);
  const auto close = boost::test_tools::tolerance(1e-6);
  BOOST_TEST(q.order == 2.0, close);
  BOOST_TEST(q.extrapolated == 3.0, close);
  BOOST_TEST(q.gci == 1.25 * 0.0004 / 3.0004, close);
  BOOST_TEST(fails_with(judged("order = 2", [](double) { return 3.0; }), "not-refined"));
  BOOST_TEST(!judged("", [](double h) { return std::log(h); }).passed());
  BOOST_TEST(!judged("order = 2", eigenvalue, "[10, 20]").levels.empty());
  BOOST_TEST(!judged("order = 2", eigenvalue, "10").passed());
}

BOOST_AUTO_TEST_CASE(a_doubt_earns_one_more_level) {
  const CaseResult result = judged("exact = 'pi^2'\norder = 2", eigenvalue, "[10, 20]");
  BOOST_TEST((result.passed() && result.levels.size() == 3), result);
}

BOOST_AUTO_TEST_CASE(a_field_and_its_quantities_must_all_pass) {
  const auto both = [](int field_order, int own_order, const char* name) {
    return verify(R"toml(
problem = { equation = "u_xx = 0", x = [0, 1], exact = "sin(x)" }
expect.order = 2
quantities.flux = { exact = 1, order = 2 }
)toml",
                  [=](const Resolution& level) {
                    Solution solution(Values{{name, 1 + std::pow(level.h, own_order)}});
                    for (const double x : grid_nodes({0, 1}, level.n))
                      solution.values.push_back(std::sin(x) + x * std::pow(level.h, field_order));
                    return solution;
                  });
  };
  BOOST_TEST(both(2, 2, "flux").passed());
  BOOST_TEST((both(1, 2, "flux").verdict == Verdict::fail));
  BOOST_TEST((both(2, 1, "flux").verdict == Verdict::fail));
  BOOST_TEST(fails_with(both(2, 2, "drag"), "crash"));
}

struct EigenvalueCommand : testing::Scratch {
  EigenvalueCommand() {
    write("solver.py", R"(import math, sys
n, form, scale = int(sys.argv[1]), sys.argv[2], float(sys.argv[3])
value = math.pi**2 + scale*((2*n*math.sin(math.pi/2/n))**2 - math.pi**2)
print("lambda = 1\n" + "."*200000 + "\nlambda = " + form % value + ", done")
with open("forces.dat", "w") as file:
    print("error %.3e" % abs(value - math.pi**2), file=file)
)");
    write("string.toml", R"toml(
problem.parameters.scale = 1
method.command = ["python3", "-S", "solver.py", "{n}", "%.12g", "{scale}"]
refine.n = [4, 8, 16, 32]
[quantities.lambda]
pattern = 'lambda\s*=\s*(\S+)'
exact = "pi^2"
order = 2
[quantities.l2]
pattern = '^error (.*)'
file = "forces.dat"
exact = 0
order = 2
)toml");
  }

  [[nodiscard]] nlohmann::json result(const std::string& options = "") const {
    const testing::Ran ran = shell("fdverify run string.toml --no-plots --json " + options);
    return nlohmann::json::parse(ran.out)["cases"][0];
  }
};

BOOST_FIXTURE_TEST_CASE(a_command_prints_them_or_writes_them, EigenvalueCommand) {
  const nlohmann::json found = result();
  BOOST_TEST_REQUIRE(found["verdict"] == "pass", found);
  BOOST_TEST(found["quantities"]["lambda"]["values"][0].get<double>() == eigenvalue(0.25),
             boost::test_tools::tolerance(1e-11));
  BOOST_TEST(found["quantities"]["l2"]["verdict"] == "pass");
  for (const char* setting : {"quantities.lambda.pattern=mu", "quantities.lambda.pattern=done",
                              "quantities.l2.file=other.dat"}) {
    BOOST_TEST(result(std::string("--set ") + setting)["causes"][0]["cause"] == "crash", setting);
  }
  BOOST_TEST(result("--set 'quantities.lambda.pattern=(a'")["verdict"] == "error");
  BOOST_TEST(result("--set expect.order=2")["verdict"] == "error");
}

BOOST_FIXTURE_TEST_CASE(printed_digits_are_round_off, EigenvalueCommand) {
  const std::string ladder = "--set 'refine.n=[4, 8, 16, 32, 64, 128, 256, 512]'";
  BOOST_TEST_REQUIRE(shell("sed -i 's/%.12g/%.3f/' string.toml").code == 0);
  const nlohmann::json enough = result(ladder);
  BOOST_TEST((enough["verdict"] == "pass" && enough["causes"][0]["cause"] == "round-off"), enough);
  BOOST_TEST(result(ladder + " --set scale=1e-4")["verdict"] == "inconclusive");
}

BOOST_FIXTURE_TEST_CASE(a_baseline_holds_their_errors, EigenvalueCommand) {
  BOOST_TEST_REQUIRE(shell("fdverify run string.toml --no-plots --json > before.json").code == 0);
  BOOST_TEST(result("--baseline before.json")["verdict"] == "pass");
  BOOST_TEST(result("--baseline before.json --set scale=1.1")["causes"][0]["cause"] ==
             "regression");
}

// 1 + h^2, whose index on the finest grid is 1.25*0.01/1.01.
BOOST_AUTO_TEST_CASE(tables_of_values_have_gates) {
  const testing::Scratch here;
  here.write("drag.txt", "h drag\n0.4 1.160000\n0.2 1.040000\n0.1 1.010000\n");
  for (const auto& [command, code] :
       std::vector<std::pair<std::string, int>>{{"order --exact 1 --expect 2", 0},
                                                {"order --exact 2/2 --expect 1", 1},
                                                {"order --exact 0.99 --expect 2", 1},
                                                {"order --exact 1/0", 2},
                                                {"gci --max-gci 0.0125", 0},
                                                {"gci --max-gci 0.0123", 1},
                                                {"gci --max-gci 0", 2},
                                                {"gci --expect 2.2 --tolerance 0.25", 0},
                                                {"gci --expect 2.2 --tolerance 0.15", 1},
                                                {"gci --tolerance 0.1", 2}}) {
    const testing::Ran ran = here.shell("fdverify " + command + " drag.txt");
    BOOST_TEST(ran.code == code, command << "\n" << ran.out << ran.err);
  }
}

BOOST_AUTO_TEST_SUITE_END()
