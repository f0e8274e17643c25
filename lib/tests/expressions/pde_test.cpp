#include "problem/pde.hpp"

#include <boost/test/unit_test.hpp>

using namespace fdverify;

BOOST_AUTO_TEST_SUITE(recognised_terms)

const Scope scope{.parameters = {{"a", 3}, {"zero", 0}}, .unknowns = {"u", "v"}};

Equation equation_of(const std::string& text) {
  const Sides sides = parse_sides(text, scope);
  return {.lhs = sides.lhs, .rhs = sides.rhs.value_or(0.0)};
}

bool equals(const Expr& e, const char* text) {
  return same_function(e, parse_expression(text, scope));
}

PdeTerm only_term(const std::string& text, WorkOut work_out = WorkOut::none) {
  const Pde pde = recognise(equation_of("0 = " + text), work_out);
  BOOST_TEST_REQUIRE(pde.terms.size() == 1U, text);
  return pde.terms.front();
}

BOOST_AUTO_TEST_CASE(each_spelling_has_its_kind) {
  using enum TermKind;
  const std::vector<std::pair<TermKind, std::vector<std::string>>> spellings{
      {rate, {"u_t", "x*v_tt", "u*u_t", "dt(a*u)"}},
      {reaction, {"u", "sin(u)*x", "u*v", "1/u"}},
      {advection, {"u_x", "u_y*u", "v_x/(1 + u^2)"}},
      {flux, {"dx(u^2/2)", "dy(x*u)", "v*dx(a*u)"}},
      {diffusion, {"u_xx", "u_xy", "u*v_yy", "dx(u^2*u_x)", "dy(x*u_x)/x", "dx(dx(a*u))"}},
      {other, {"u_xxx", "u_xt", "u_ttt", "u_x^2", "u_x*v_x", "u/u_x", "dx(x*u_xx)", "dt(u^2)"}}};
  for (const auto& [kind, texts] : spellings) {
    for (const std::string& text : texts) BOOST_TEST((only_term(text).kind == kind), text);
  }
}

BOOST_AUTO_TEST_CASE(factors_stay_on_their_side_of_the_derivative) {
  const PdeTerm term = only_term("x*v*dy((1 + y)*exp(u)*u_x)");
  BOOST_TEST(equals(term.outer, "x*v"));
  BOOST_TEST(equals(term.inner, "(1 + y)*exp(u)"));
  BOOST_TEST(equals(term.operand, "u_x"));
  BOOST_TEST((term.by == 1U && term.of == 0U && !term.linear()));
}

BOOST_AUTO_TEST_CASE(only_what_is_asked_is_worked_out) {
  BOOST_TEST((only_term("dx(a*y*u)", WorkOut::uniform).kind == TermKind::advection));
  BOOST_TEST((only_term("dx(x*u)", WorkOut::uniform).kind == TermKind::flux));
  BOOST_TEST((only_term("dx(u^2)", WorkOut::uniform).kind == TermKind::flux));
  BOOST_TEST((only_term("dx(u^2)", WorkOut::all).kind == TermKind::advection));
  BOOST_TEST(to_string(only_term("dx(u*(1 - u))").operand) == "u*(1 - u)");
  const Equation with_data = equation_of("u_t = dx(u + x^2)");
  BOOST_TEST(equals(recognise(with_data, WorkOut::uniform).source, "2*x"));
  BOOST_TEST(vanishes(recognise(with_data, WorkOut::none).source));
}

BOOST_AUTO_TEST_CASE(the_highest_rate_leads) {
  const Pde wave = recognise(equation_of("u_t + x*u_tt = u_xx - dt(a*u_t)"), WorkOut::none);
  BOOST_TEST(wave.time_order() == 2);
  BOOST_TEST(equals(wave.mass, "x + a"));
  BOOST_TEST(recognise(equation_of("zero*u_tt + v_t = u"), WorkOut::none).leading->name == "v");
  BOOST_TEST(recognise(equation_of("dt(2*u) = 2*u_t + u_xx"), WorkOut::none).time_order() == 0);
}

BOOST_AUTO_TEST_CASE(the_terms_add_up_to_the_equation) {
  for (const char* text :
       {"dt(t*u + x*t) + dx(u*(1 - u) - x*u_x + x^2) = sin(x)", "(1 + u)*u_t = u*dx(u + x) + u_x^2",
        "u_tt = dx(dx(x*u)) + dy(a*u_x + u_xx) - u_xxxx", "dt(u^2 + v) = dx(u_y^2 + v)/u + 1"}) {
    const Equation equation = equation_of(text);
    for (const WorkOut work_out : {WorkOut::none, WorkOut::uniform, WorkOut::all}) {
      const Pde pde = recognise(equation, work_out);
      Expr sum = pde.source;
      for (const PdeTerm& term : pde.terms) {
        const Expr inside = term.inner * term.operand;
        sum =
            sum + term.outer * (term.by ? differentiate(inside, axis_names.at(*term.by)) : inside);
      }
      BOOST_TEST(same_function(sum, equation.rhs - equation.lhs), text);
    }
  }
}

BOOST_AUTO_TEST_SUITE_END()
