// Guarded, steep and singular solutions are printed in each language and run, with floating-point
// traps on where the language has them. The expected values are derivatives worked out on paper.
#include <fmt/core.h>

#include <array>
#include <cmath>
#include <functional>
#include <numbers>
#include <random>

#include "codegen/listing.hpp"
#include "fdverify/internal/text.hpp"
#include "rod.hpp"

using namespace fdverify;
using namespace fdverify::testing;

BOOST_AUTO_TEST_SUITE(generated_code)

using Jet = std::array<double, 3>;  // g, g' and g''

/// u = g(x)*exp(-t) in u_t = u_xx + f, or if it is radial, in u_t = u_xx + u_x/x + f.
struct Profile {
  std::string formula;
  Interval range;
  std::function<Jet(double)> jet;
  double k = 1;  ///< the parameter
  bool radial = false;
};

std::vector<Profile> awkward_profiles(std::mt19937& random) {
  using std::numbers::pi;
  const auto between = [&](double lo, double hi) {
    return lo + (hi - lo) * static_cast<double>(random() % 1000) / 1000;
  };
  const double w = between(0.5, 2);
  const double steep = between(3000, 6000);
  const double c = between(0.1, 0.4);
  const double p = between(2.1, 2.9);
  const double k = between(1, 4);
  const auto bump = [=](double x) -> Jet {
    if (std::abs(x) >= w) return {};
    const double q = 1 - x * x / (w * w);
    const double dq = -2 * x / (w * w);
    const double g = std::exp(-1 / q);
    const double slope = dq / (q * q);
    return {g, g * slope, g * (slope * slope - 2 / (w * w * q * q) - 2 * dq * slope / q)};
  };
  const auto sinc = [=](double x) -> Jet {
    if (x == 0) return {k, 0, -k * k * k / 3};
    const double g = std::sin(k * x) / x;
    const double slope = (k * std::cos(k * x) - g) / x;
    return {g, slope, -k * k * g - 2 * slope / x};
  };
  return {{fmt::format("if(abs(x) < {0}, exp(-1/(1 - (x/{0})^2)), 0)", w), {-w, w}, bump},
          {"if(abs(x) < k, exp(-1/(1 - (x/k)^2)), 0)", {-w, w}, bump, w},
          {"if(abs(x) < k, exp(-1/(1 - (x/k)^2)), 0)", {-2 * w, 2 * w}, bump, w},
          {fmt::format("if(x > {0}, (x - {0})^{1}, if(x < -{0}, log(-x), 0))", c, p),
           {-1, 1},
           [=](double x) -> Jet {
             if (x <= c) return x < -c ? Jet{std::log(-x), 1 / x, -1 / (x * x)} : Jet{};
             const double g = std::pow(x - c, p);
             return {g, p * g / (x - c), p * (p - 1) * g / ((x - c) * (x - c))};
           }},
          {"if(k > 0, sqrt(x/k), x^2)*if(k > 0, 1/k, 3)",
           {-1, 1},
           [](double x) { return Jet{3 * x * x, 6 * x, 6}; },
           0},
          {fmt::format("exp(-{}*(x - 0.5)^2)", steep),
           {0, 1},
           [=](double x) {
             const double g = std::exp(-steep * (x - 0.5) * (x - 0.5));
             const double slope = -2 * steep * (x - 0.5);
             return Jet{g, g * slope, g * (slope * slope - 2 * steep)};
           }},
          {fmt::format("tanh({}*(x - 0.5001))", steep),
           {0, 1},
           [=](double x) {
             const double g = std::tanh(steep * (x - 0.5001));
             return Jet{g, steep * (1 - g * g), -2 * steep * steep * g * (1 - g * g)};
           }},
          {"sin(k*x)/x", {0, 1}, sinc, k},
          {"sin(k*x)/x", {-1, 3}, sinc, k},
          {"(1 - x)/sin(pi*x)",  // whose divisor at 1 is round-off, not 0
           {0.5, 1},
           [](double x) -> Jet {
             if (x == 1) return {1 / pi, 0, pi / 3};
             const double s = std::sin(pi * x);
             const double ds = pi * std::cos(pi * x);
             const double g = (1 - x) / s;
             const double slope = (-1 - g * ds) / s;
             return {g, slope, pi * pi * g - 2 * slope * ds / s};
           }},
          {"x^3*log(x)",
           {0, 1},
           [](double x) -> Jet {
             if (x == 0) return {};
             const double l = std::log(x);
             return {x * x * x * l, x * x * (3 * l + 1), x * (6 * l + 5)};
           }},
          {"exp(-k/x)",
           {0, 1},
           [=](double x) -> Jet {
             if (x == 0) return {};
             const double g = std::exp(-k / x);
             return {g, g * k / (x * x), g * k * (k - 2 * x) / std::pow(x, 4)};
           },
           k},
          {"cos(k*x)",
           {0, 1},
           [=](double x) {
             return Jet{std::cos(k * x), -k * std::sin(k * x), -k * k * std::cos(k * x)};
           },
           k,
           true}};
}

constexpr int points = 9;
constexpr double when = 0.25;

/// The functions of all the profiles in one listing, so that each language compiles once.
struct Trial {
  Listing listing{.variables = {"x", "t"}};
  std::vector<Interval> ranges;
  std::vector<double> expected;  // for each function, at each point

  Trial() {
    std::mt19937 random(15);  // NOLINT(cert-msc32-c,cert-msc51-cpp): the test must repeat
    for (int round = 0; round < 2; ++round) {
      for (const Profile& profile : awkward_profiles(random)) add(profile);
    }
  }

  void add(const Profile& profile) {
    const auto [lo, hi] = profile.range;
    ProblemText text{.equations = {profile.radial ? "u_t = u_xx + u_x/x" : "u_t = u_xx"},
                     .parameters = {{"k", fmt::format("{}", profile.k)}},
                     .exact = {{"u", "(" + profile.formula + ")*exp(-t)"}},
                     .boundary = {{"all", {"clamped"}}}};
    text.space.push_back({fmt::format("{}", lo), fmt::format("{}", hi)});
    text.time = {"0", "1"};
    const Listing own = listing_of(text);
    BOOST_TEST(join(own.warnings) == "", profile.formula);
    for (const Definition& definition : own.definitions) {
      listing.definitions.push_back({.name = fmt::format("f{}", ranges.size()),
                                     .comment = definition.name + " of " + profile.formula,
                                     .value = definition.value});
      ranges.push_back(profile.range);
      for (int i = 0; i < points; ++i) {
        const double x = lo + (hi - lo) * i / (points - 1);
        const auto [g, slope, curvature] = profile.jet(x);
        const double spreading = !profile.radial ? 0 : x == 0 ? curvature : slope / x;
        const Values values{
            {"source", -g - curvature - spreading}, {"exact", g},
            {"boundary_left", profile.jet(lo)[0]},  {"boundary_left_2", profile.jet(lo)[1]},
            {"boundary_right", profile.jet(hi)[0]}, {"boundary_right_2", profile.jet(hi)[1]}};
        expected.push_back(values.at(definition.name) * std::exp(-when));
      }
    }
  }

  /// The pattern for each function: {0} is its name, {1} and {2} its range, and {3} its formula.
  [[nodiscard]] std::string each(const std::string& pattern, const std::string& syntax = "") const {
    std::string text;
    for (std::size_t i = 0; i < ranges.size(); ++i) {
      const Definition& function = listing.definitions[i];
      text += fmt::format(
          fmt::runtime(pattern), function.name, ranges[i].lo, ranges[i].hi,
          syntax.empty() ? "" : print_expression(function.value, listing.variables, syntax));
    }
    return text;
  }

  /// The script prints all the values, this many times over.
  void check(const std::string& file, const std::string& code, const std::string& script,
             std::size_t times = 1) const {
    const Scratch here;
    here.write(file, code);
    const Ran ran = here.shell(script);
    std::istringstream stream(ran.out);
    const std::vector<double> printed{std::istream_iterator<double>(stream), {}};
    BOOST_TEST_REQUIRE(printed.size() == times * expected.size(),
                       file << " stopped at " << printed.size() << ": " << ran.err);
    for (std::size_t i = 0; i < printed.size(); ++i) {
      const std::size_t k = i % expected.size();
      BOOST_TEST(std::abs(printed[i] - expected[k]) <= 1e-9 * (1 + std::abs(expected[k])),
                 file << ": " << listing.definitions[k / points].comment << " at point "
                      << k % points << " is " << printed[i] << ", not " << expected[k]);
    }
  }
};

BOOST_FIXTURE_TEST_CASE(c_computes_nothing_outside_its_guard, Trial) {
  check("a.c",
        "#define _GNU_SOURCE\n#include <fenv.h>\n#include <stdio.h>\n" +
            print_listing(listing, "c") +
            "int main(void) {\nfeenableexcept(FE_INVALID | FE_DIVBYZERO | FE_OVERFLOW);\n" +
            each("for (int i = 0; i < 9; ++i) printf(\"%.17g\\n\", {0}({1} + ({2} - {1})*i/8., "
                 "0.25));\n") +
            "}\n",
        "gcc -std=c99 -pedantic -Wall -Wextra -Werror a.c -lm && ./a.out");
}

BOOST_FIXTURE_TEST_CASE(nor_does_fortran, Trial) {
  check("a.f90",
        print_listing(listing, "fortran") + "use manufactured\n" +
            each("print *, {0}({1}d0 + ({2}d0 - ({1}d0))*[(i, i = 0, 8)]/8, 0.25d0)\n") + "end\n",
        "gfortran -std=f2008 -Werror -ffpe-trap=invalid,zero,overflow a.f90 && ./a.out");
}

BOOST_FIXTURE_TEST_CASE(nor_does_python_for_arrays_or_for_numbers, Trial) {
  check("a.py",
        print_listing(listing, "python") +
            each("print(*{0}({1} + ({2} - {1})*np.arange(9).reshape(3, 3)/8, 0.25).flat)\n") +
            each("print(*(float({0}({1} + ({2} - {1})*i/8, 0.25)) for i in range(9)))\n"),
        "python3 -W error a.py", 2);
}

BOOST_FIXTURE_TEST_CASE(octave_agrees_as_functions_and_as_expressions, Trial) {
  const std::string x = "x = {1} + ({2} - {1})*reshape(0:8, 3, 3)/8; t = 0.25;\n";
  check("a.sh",
        "cat >manufactured.m <<'END'\n" + print_listing(listing, "matlab") +
            "END\ncat >a.m <<'END'\n" + each(x + "printf('%.17g\\n', manufactured.{0}(x, t));\n") +
            each(x + "printf('%.17g\\n', {3} + 0*x);\n", "matlab") + "END\n",
        "sh a.sh && octave-cli --norc --no-history a.m", 2);
}

BOOST_FIXTURE_TEST_CASE(freefem_agrees, Trial) {
  check(
      "a.edp",
      print_listing(listing, "freefem") + "cout.precision(17);\n" +
          each(
              "for (int i = 0; i < 9; ++i) cout << {0}({1} + ({2} - ({1}))*i/8., 0.25) << endl;\n"),
      "FreeFem++-nw -v 0 a.edp");
}

BOOST_FIXTURE_TEST_CASE(muparser_agrees, Trial) {
  check("a.c",
        R"c(#include <muParserDLL.h>
#include <stdio.h>
void show(const char* formula, double lo, double hi) {
  double x = 0, t = 0.25;
  muParserHandle_t parser = mupCreate(muBASETYPE_FLOAT);
  mupDefineVar(parser, "x", &x);
  mupDefineVar(parser, "t", &t);
  mupSetExpr(parser, formula);
  for (int i = 0; i < 9 && !mupError(parser); ++i) {
    x = lo + (hi - lo)*i/8;
    printf("%.17g\n", mupEval(parser));
  }
}
int main(void) {
)c" + each("show(\"{3}\", {1}, {2});\n", "muparser") +
            "}\n",
        "gcc a.c -lmuparser && ./a.out");
}

BOOST_AUTO_TEST_CASE(julia_takes_a_fractional_power_only_within_its_branch) {
  const Ran ran = Scratch().run(
      {"source", "--equation", "u_t + u_x = 0", "--exact", "sod_density(x, t)", "--lang", "julia"});
  check_ran(ran, 0, "^5.0");
  for (const std::string& line : reports::lines_of(ran.out)) {
    BOOST_TEST((!holds(line, "^5.0") || line.starts_with("        ")), line);
  }
}

BOOST_AUTO_TEST_CASE(a_value_that_has_no_limit_is_announced_and_still_compiles) {
  const Scratch here;
  for (const std::string exact : {"'log(x)'", "'cos(x)/x'", "'abs(x)/x + x^2' --set x=-1,1"}) {
    check_ran(here.shell("fdverify source --equation u_xx=0 --lang fortran --exact " + exact +
                         " >a.f90 && gfortran -c a.f90"),
              0, "warning: exact has no finite value at x = 0\n");
  }
  check_ran(here.run({"source", "--equation", "u_xx + u_yy = 0", "--exact", "log(x^2 + y^2)"}), 0,
            "warning: exact has no finite value at x = 0, y = 0\n");
}

BOOST_AUTO_TEST_CASE(limits_on_two_planes_meet_in_their_corner) {
  ProblemText text{.equations = {"u_xx + u_yy = 0"}, .exact = {{"u", "sin(2*x)*tan(3*y/4)/(x*y)"}}};
  assume_defaults(text);
  const Listing listing = listing_of(text);
  const Values corner{{"x", 0.0}, {"y", 0.0}};
  // sin(2x)/x = 2 - 4x^2/3 and tan(3y/4)/y = 3/4 + 9y^2/64, to the second order.
  BOOST_TEST(std::abs(evaluate(listing.definitions.at(0).value, corner) + 2 - 9.0 / 16) < 1e-13);
  BOOST_TEST(std::abs(evaluate(listing.definitions.at(1).value, corner) - 1.5) < 1e-13);
}

BOOST_AUTO_TEST_CASE(an_expression_is_in_the_coordinates_that_the_problem_names) {
  ProblemText text{.equations = {"u_rr + u_zz = 0"}, .exact = {{"u", "r - z"}}};
  text.coordinates = {"r", "z"};
  assume_defaults(text);
  const Listing listing = listing_of(text);
  BOOST_TEST(print_expression(listing.definitions.at(1).value, listing.variables, "c") ==
             "(r - z)");
}

BOOST_AUTO_TEST_SUITE_END()
