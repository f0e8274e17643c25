#include <fmt/core.h>

#include <cmath>

#include "case/bundled.hpp"
#include "case/load.hpp"
#include "codegen/listing.hpp"
#include "rod.hpp"

using namespace fdverify;
using namespace fdverify::testing;

BOOST_AUTO_TEST_SUITE(printed_sources)

/// Integer division, single-precision literals, negative bases, keywords, names that differ only in
/// case, and every function that some language spells its own way.
const std::string awkward_case = R"toml([problem]
equation = "u_t + dx(u^2/2) = lambda*u_xx + T*u^3"
parameters = { lambda = 0.1, T = -3, "ν" = 1e-7, gamma = 2, c1 = 5 }
x = [0, 1]
t = [0, 1]
boundary = { left = "neumann", right = "u_x + 2*u" }
exact = """1/2*(x - 2)^3*exp(-t/3) + ν*c1*x^gamma + if(x < t, sech(x), 2^-x) + (x != t)*mod(x - 3*t, 1)
  + sign(x - 1)*cbrt(x - 2) + erf(x)*erfc(t) + min(x, t)*max(x, 1/3) + abs(t - 1)*atan2(x, -2)
  + floor(5*x)*ceil(t)*asinh(x) + log10(1 + x)*acos(x/2) + if(floor(x), 1, 2)"""
)toml";

std::vector<double> numbers_in(const std::string& text) {
  std::istringstream stream(text);
  return {std::istream_iterator<double>(stream), {}};
}

/// Builds the code with a main program that prints each function at one point.
void check_against_evaluator(const Listing& listing) {
  const Values point{{"x", 0.37}, {"y", 0.59}, {"z", 0.83}, {"t", 0.21}};
  std::string c_calls;
  std::string fortran_calls;
  std::string python_calls;
  for (const Definition& function : listing.definitions) {
    std::string plain;
    std::string kinded;
    for (const std::string& name : listing.variables) {
      plain += fmt::format("{}{}", plain.empty() ? "" : ", ", point.at(name));
      kinded += fmt::format("{}{}d0", kinded.empty() ? "" : ", ", point.at(name));
    }
    c_calls += fmt::format("printf(\"%.17g\\n\", {}({}));\n", function.name, plain);
    fortran_calls += fmt::format("print *, {}({})\n", function.name, kinded);
    python_calls += fmt::format("print(float({}({})))\n", function.name, plain);
  }
  const std::string c_main = "#include <stdio.h>\nint main(void) {\n" + c_calls + "}\n";
  const Scratch here;
  here.write("a.c", print_listing(listing, "c") + c_main);
  here.write("a.cpp", print_listing(listing, "c++") + "using namespace manufactured;\n" + c_main);
  here.write("a.f90",
             print_listing(listing, "fortran") + "use manufactured\n" + fortran_calls + "end\n");
  here.write("a.py", print_listing(listing, "python") + python_calls);
  for (const char* script : {"gcc -std=c99 -pedantic -Wall -Wextra -Werror a.c -lm && ./a.out",
                             "g++ -Wall -Wextra -Werror a.cpp && ./a.out",
                             "gfortran -std=f2008 a.f90 && ./a.out", "python3 a.py"}) {
    const Ran ran = here.shell(script);
    const std::vector<double> printed = numbers_in(ran.out);
    BOOST_TEST_REQUIRE(printed.size() == listing.definitions.size(), script << ": " << ran.err);
    for (std::size_t i = 0; i < printed.size(); ++i) {
      const double expected = evaluate(listing.definitions[i].value, point);
      BOOST_TEST(std::abs(printed[i] - expected) <= 1e-12 * (1 + std::abs(expected)),
                 script << ": " << listing.definitions[i].name);
    }
  }
  here.write("a.tex", "\\documentclass{article}\\usepackage{amsmath}\\begin{document}\n" +
                          print_listing(listing, "latex") + "\\end{document}\n");
  check_ran(here.shell("pdflatex -halt-on-error a.tex"), 0);
}

Listing listing_of_case(const std::string& text) {
  return listing_of(read_problem_text(parse_case_text(text, "case").at(0)));
}

BOOST_AUTO_TEST_CASE(awkward_formulas_compile_and_agree) {
  check_against_evaluator(listing_of_case(awkward_case));
}

BOOST_AUTO_TEST_CASE(the_catalogue_tests_every_term_and_its_true_solutions_have_no_source) {
  const std::map<std::string, std::string> sourceless{{"cauchy-riemann", "source_2"},
                                                      {"minimal-surface", "source"},
                                                      {"taylor-green", "source_1"},
                                                      {"navier-stokes-3d", "source_4"}};
  BOOST_TEST(problem_files().size() == 7U);
  for (const BundledFile& file : problem_files()) {
    const std::string name(file.stem);
    const std::string text(file.content);
    BOOST_CHECK_NO_THROW(read_case(parse_case_text(text, name).at(0)));
    const Listing listing = listing_of_case(text);
    BOOST_TEST(listing.warnings.empty(), name);
    if (name == "navier-stokes-3d" || name == "full-potential") check_against_evaluator(listing);
    if (!sourceless.contains(name)) continue;
    const auto functions = json_of(Scratch().run({"source", name, "--json"}))["functions"];
    BOOST_TEST(functions[sourceless.at(name)].get<std::string>() == "0", name);
  }
}

BOOST_AUTO_TEST_CASE(a_system_from_the_command_line_has_the_source_worked_by_hand) {
  const Ran ran =
      Scratch().run({"source", "--equation", "u_t + v*u_y = nu*u_xx", "--equation", "u_x + v_y = 0",
                     "--exact", "u=x^2*y*t", "--exact", "v=-x*y^2*t", "--set", "nu=1/4", "--json"});
  const auto functions = json_of(ran)["functions"];
  const Expr source =
      parse_expression(functions["source_1"].get<std::string>(), {.parameters = {{"nu", 0.25}}});
  BOOST_TEST(evaluate(source, {{"x", 2.0}, {"y", 3.0}, {"t", 5.0}}) == 12 - 90 * 20 - 7.5);
  BOOST_TEST(functions["source_2"].get<std::string>() == "0");
}

BOOST_AUTO_TEST_CASE(an_untested_term_is_named_and_a_lucky_zero_is_not_printed) {
  const Scratch here;
  check_ran(here.run({"source", "--equation", "u_t = u_xx", "--exact", "x*exp(t)"}), 0,
            "warning: the term u_xx vanishes");
  const Ran ran =
      here.run({"source", "--equation", "u_t = a*u_xx", "--exact", "sin(x)*exp(-t)", "--json"});
  BOOST_TEST(json_of(ran)["functions"]["source"].get<std::string>() == "(a - 1)*sin(x)*exp(-t)");
}

BOOST_AUTO_TEST_CASE(every_starter_passes_as_it_stands_and_overwrites_nothing) {
  for (const std::string options : {"", "--solver python", "--solver c", "--solver fortran"}) {
    const Scratch here;
    check_ran(here.shell("fdverify init 'my cases/a \"rod\"' " + options +
                         " && fdverify run 'my cases' --no-plots"),
              0, "PASS");
    check_ran(here.shell("fdverify init 'my cases/a \"rod\"'"), 2, "exists already");
  }
  check_ran(Scratch().shell("fdverify init rod --solver python && sed -i 's/t + dt, a/t, a/' "
                            "rod_solver.py && fdverify run rod.toml --no-plots"),
            1);
  check_ran(Scratch().shell("fdverify init tricomi && cat tricomi.toml"), 0, "y*u_xx + u_yy");
}

BOOST_AUTO_TEST_SUITE_END()
