#include "fdverify/internal/expression.hpp"

#include <boost/test/unit_test.hpp>
#include <cmath>
#include <numbers>

#include "fdverify/error.hpp"

using namespace fdverify;

BOOST_AUTO_TEST_SUITE(parser)

Scope scope() { return {.parameters = {{"a", 3.0}, {"ν", 0.5}}, .unknowns = {"u"}}; }
Expr read(const std::string& text) { return parse_expression(text, scope()); }
double value(const std::string& text) { return evaluate(read(text), {{"x", 2.0}, {"t", 0.5}}); }

template <class Action>
std::string complaint(Action action) {
  try {
    action();
  } catch (const InputError& error) {
    return describe(error);
  }
  return "accepted";
}

void check_refused(const std::string& text, const std::string& part) {
  const std::string message = complaint([&] { read(text); });
  BOOST_TEST(message.find(part) != std::string::npos, text.substr(0, 40) << " gave: " << message);
}

std::string repeated(const std::string& text, int times) {
  std::string all;
  for (int i = 0; i < times; ++i) all += text;
  return all;
}

BOOST_AUTO_TEST_CASE(precedence_is_that_of_mathematics) {
  BOOST_TEST(value("2^3^2") == 512);
  BOOST_TEST(value("-x^2") == -4);
  BOOST_TEST(value("x**-1") == 0.5);
  BOOST_TEST(value("1 - 2 - x") == -3);
  BOOST_TEST(value("12/x/3") == 2);
  BOOST_TEST(value("1/2") == 0.5);
  BOOST_TEST(value("1 + a*x") == 7);
  BOOST_TEST(value("if(x - 1 >= t, 10, 20)") == 10);
  BOOST_TEST(value("mod(-0.25, 1)") == 0.75);
  BOOST_TEST(value("max(1, x, t)") == 2);
}

BOOST_AUTO_TEST_CASE(pasted_text_reads_as_typed_text) {
  BOOST_TEST(value("−2×π·x²\u00A0+ ν") == -8 * std::numbers::pi + 0.5);
  BOOST_TEST(value("1.5D-1") == 0.15);
  BOOST_TEST(value("1e−2") == 0.01);
}

BOOST_AUTO_TEST_CASE(no_function_hides_a_nan) {
  for (const char* text :
       {"min(sqrt(-x), 1)", "max(1, sqrt(-x))", "if(sqrt(-x) < 1, 1, 2)", "sign(sqrt(-x))"}) {
    BOOST_TEST(std::isnan(value(text)), text);
  }
  BOOST_TEST(value("if(x < 0, sqrt(-x), 7)") == 7);
}

BOOST_AUTO_TEST_CASE(the_caret_stands_under_the_fault) {
  BOOST_TEST(complaint([] { read("π + aa*u_xx"); }) ==
             "unknown name 'aa'\n   | π + aa*u_xx\n   |     ^^ did you mean 'a'?");
  check_refused("2x", "write * to multiply");
  check_refused("sin(x", "expected ')'");
  check_refused("sine(x)", "did you mean 'sin'?");
  check_refused("atan2(x)", "takes 2 arguments, not 1");
  check_refused("0 < x < 1", "do not chain");
  check_refused("1e999", "out of range");
  check_refused("x $ 1", "cannot stand");
  check_refused("", "the expression ends");
}

BOOST_AUTO_TEST_CASE(limits_are_refused_and_all_within_them_works) {
  check_refused(repeated("(", 201) + "x" + repeated(")", 201), "200 levels");
  check_refused(repeated("dx(u*", 17) + "u" + repeated(")", 17), "limit of 16");
  check_refused(repeated("-", 5000) + "x", "200 levels");
  check_refused(repeated("x+", 50'000) + "x", "limit is 100000");
  BOOST_TEST(value(repeated("(", 200) + "x" + repeated(")", 200)) == 2);
  const Expr sum = read(repeated("x+", 49'999) + "x");
  BOOST_TEST(evaluate(differentiate(sum, "x")) == 50'000);
}

BOOST_AUTO_TEST_CASE(derivatives_of_deep_nests_stay_small) {
  Expr e = read(repeated("sin(x*", 199) + "x" + repeated(")", 199));
  for (int k = 0; k < 4; ++k) e = differentiate(e, "x");
  BOOST_TEST(post_order({e}).size() < 100'000U);
  BOOST_TEST(std::isfinite(evaluate(simplify(e), {{"x", 1.1}})));
  BOOST_TEST(to_string(e).size() < 101'000U);
}

BOOST_AUTO_TEST_CASE(the_form_of_a_derivative_is_kept) {
  BOOST_TEST(to_string(read("dx(u^2/2)")) == "dx(u^2/2)");
  BOOST_TEST(to_string(read("dx(dy(u)) + u_yx")) == "u_xy + u_xy");
  BOOST_TEST(same_function(read("dx(u^2/2)"), read("u*u_x")));
  BOOST_TEST(!same_function(read("abs(u)*u"), read("u^2")));
}

BOOST_AUTO_TEST_CASE(terms_are_found_however_they_are_arranged) {
  const std::vector<Term> terms =
      split_terms(read("(u_t - a*(u_xx + x))/2 + u_x*u + 2*u*u_x + (a - 3)*u"));
  std::map<std::string, std::string> found;
  for (const Term& term : terms) found[to_string(term.atom)] = to_string(term.coefficient);
  const std::map<std::string, std::string> expected{
      {"u_t", "1/2"}, {"u_xx", "-a/2"}, {"1", "-a*x/2"}, {"u*u_x", "3"}};
  BOOST_CHECK(found == expected);
}

BOOST_AUTO_TEST_CASE(formulas_give_their_stencil) {
  const Formula formula =
      parse_formula("(u[j,n+1] - u[j,n])/dt + a*(u[j,n] - u[j-1,n])/h = f[j,n]", scope());
  std::map<std::pair<int, int>, double> weights;
  for (const FormulaTerm& term : formula.terms) {
    weights[{term.space[0], term.time}] = evaluate(term.coefficient, {{"h", 0.5}, {"dt", 0.25}});
  }
  const std::map<std::pair<int, int>, double> expected{{{0, 1}, 4}, {{0, 0}, 2}, {{-1, 0}, -6}};
  BOOST_CHECK(weights == expected);
  BOOST_TEST_REQUIRE(formula.source_terms.size() == 1U);
  BOOST_TEST(evaluate(formula.source_terms[0].coefficient) == 1);

  for (const auto& [text, part] :
       std::map<std::string, std::string>{{"u[j,n+1] = u[j,n]^2", "nonlinear"},
                                          {"u[j+1,n] = u[j,n]", "no newest level"},
                                          {"u[j,i,n+1] = u[j,i,n]", "out of order"},
                                          {"u[j,n+1] = u[j+1/2,n]", "whole number"}}) {
    const std::string& formula_text = text;
    BOOST_TEST(
        complaint([&] { parse_formula(formula_text, scope()); }).find(part) != std::string::npos,
        text);
  }
}

BOOST_AUTO_TEST_SUITE_END()
