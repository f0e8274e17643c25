#include <fmt/core.h>

#include <boost/test/unit_test.hpp>
#include <cmath>
#include <numbers>
#include <random>

#include "analysis/amplification.hpp"
#include "case/analysis_request.hpp"
#include "fdverify/internal/expression.hpp"
#include "present/analysis/formulas.hpp"
#include "present/analysis/present.hpp"

BOOST_AUTO_TEST_SUITE(analysis_of_formulas)

using namespace fdverify;
using namespace fdverify::analysis;
namespace tt = boost::test_tools;

const std::string heat = "u_t = a*u_xx";
const std::string advection = "u_t + a*u_x = 0";
const std::string convection = "u_t + a*u_x = mu*u_xx";

SchemeAnalysis named(const std::string& scheme, const std::string& equation,
                     const std::string& set = {}) {
  return analyze(read_request({.scheme = scheme, .equation = equation, .settings = {set}}));
}
SchemeAnalysis typed(const std::string& formula, const std::string& equation,
                     const std::string& set = {}) {
  return analyze(read_request({.equation = equation, .formula = formula, .settings = {set}}));
}
std::string stable(const SchemeAnalysis& f) {
  return ranges_text(f.step->stable, f.scheme.number.name());
}
double limit(const SchemeAnalysis& f) { return f.step->stable.at(0).highest; }
std::string orders(const Orders& o) {
  return fmt::format("{} {}", o.time.value_or(0), o.space.value_or(0));
}
std::string first(const std::string& level) {
  return fmt::format("(u[j+1,{0}] - u[j-1,{0}])/(2*h)", level);
}
std::string second(const std::string& level) {
  return fmt::format("(u[j+1,{0}] - 2*u[j,{0}] + u[j-1,{0}])/h^2", level);
}

bool same_text(const std::string& a, const std::string& b) {
  const Scope free{.variables = {"a", "h", "dt", "p", "q"}};
  Scope scope = free;
  scope.definitions["nu"] = parse_expression("a*dt/h", free);
  return same_function(parse_expression(a, scope), parse_expression(b, scope));
}

BOOST_AUTO_TEST_CASE(numbers_are_exact_until_they_were_rounded) {
  BOOST_TEST((Number::decimal(0.1) + Number::decimal(0.2)).text() == "3/10");
  BOOST_TEST(power(Number(9) / 4, -0.5).text() == "2/3");
  BOOST_TEST((power(Number(10), 400) / power(Number(10), 399)).value() == 10);
  const Number root = power(Number(2), 0.5);
  BOOST_TEST((root * root - 2).is_zero());
  BOOST_TEST(!(root * root - Number::decimal(2.000000001)).is_zero());
  BOOST_TEST((Number::decimal(0.333333333333) * 3 - 1).is_zero());
  BOOST_TEST(!(Number::decimal(0.3333) * 3 - 1).is_zero());
}

BOOST_AUTO_TEST_CASE(heat_schemes) {
  struct Row {
    std::string scheme, set, orders, stable, factor;
  };
  for (const Row& row :
       std::vector<Row>{{"ftcs", "", "1 2", "for r <= 0.5", "G = 1 - 4*r*s"},
                        {"btcs", "", "1 2", "always", "G = 1/(1 + 4*r*s)"},
                        {"crank-nicolson", "", "2 2", "always", "G = (1 - 2*r*s)/(1 + 2*r*s)"},
                        {"theta", "theta=0.25", "1 2", "for r <= 1", "G = (1 - 3*r*s)/(1 + r*s)"},
                        {"theta", "theta=0.5", "2 2", "always", "G = (1 - 2*r*s)/(1 + 2*r*s)"},
                        {"theta", "theta=0.4999", "1 2", "for r <= 2500", ""},
                        {"compact", "", "2 4", "always", "G = (1 - s/3 - 2*r*s)/(1 - s/3 + 2*r*s)"},
                        {"richardson", "", "2 2", "never", "G^2 + 8*r*s*G - 1 = 0"},
                        {"dufort-frankel", "", "2 2", "always", ""}}) {
    BOOST_TEST_CONTEXT(row.scheme << " " << row.set) {
      const SchemeAnalysis f = named(row.scheme, heat, row.set);
      BOOST_TEST(orders(f.accuracy.orders) == row.orders);
      BOOST_TEST(stable(f) == row.stable);
      if (!row.factor.empty()) BOOST_TEST(amplification_text(f.scheme) == row.factor);
      BOOST_TEST(condition_text(f) == (row.scheme == "dufort-frankel" ? "dt/h -> 0" : ""));
    }
  }
}

BOOST_AUTO_TEST_CASE(advection_schemes_and_their_modified_equations) {
  struct Row {
    std::string scheme, orders, stable, derivative, coefficient;
  };
  for (const Row& row : std::vector<Row>{
           {"ftbs", "1 1", "for courant <= 1", "u_xx", "a*h/2*(1 - nu)"},
           {"ftfs", "1 1", "never", "u_xx", "-a*h/2*(1 + nu)"},
           {"ftcs", "1 2", "never", "u_xx", "-a*h/2*nu"},
           {"btbs", "1 1", "always", "u_xx", "a*h/2*(1 + nu)"},
           {"btfs", "1 1", "for courant >= 1", "u_xx", "a*h/2*(nu - 1)"},
           {"btcs", "1 2", "always", "u_xx", "a*h/2*nu"},
           {"lax-friedrichs", "1 1", "for courant <= 1", "u_xx", "a*h/(2*nu)*(1 - nu^2)"},
           {"lax-wendroff", "2 2", "for courant <= 1", "u_xxx", "-a*h^2/6*(1 - nu^2)"},
           {"leapfrog", "2 2", "for courant < 1", "u_xxx", "-a*h^2/6*(1 - nu^2)"}}) {
    BOOST_TEST_CONTEXT(row.scheme) {
      const SchemeAnalysis f = named(row.scheme, advection);
      BOOST_TEST(orders(f.accuracy.orders) == row.orders);
      BOOST_TEST(stable(f) == row.stable);
      const DerivativeText leading = terms_of(f.accuracy.modified, f).at(0);
      BOOST_TEST(leading.derivative == row.derivative);
      BOOST_TEST(same_text(leading.coefficient, row.coefficient), leading.coefficient);
      BOOST_TEST(condition_text(f) == (row.scheme == "lax-friedrichs" ? "h^2/dt -> 0" : ""));
      BOOST_TEST(f.accuracy.cancelled.is_zero() == (row.scheme != "lax-wendroff"));
    }
  }
  // The second term needs the formula's own series, not the equation, to remove u_tt.
  const SchemeAnalysis upwind = named("upwind", advection);
  BOOST_TEST(same_text(terms_of(upwind.accuracy.modified, upwind).at(1).coefficient,
                       "-a*h^2/6*(2*nu^2 - 3*nu + 1)"));
  BOOST_TEST(stable(named("upwind", advection, "a=-3")) == "for courant <= 1");
  BOOST_TEST(stable(named("ftbs", advection, "a=-3")) == "never");
}

BOOST_AUTO_TEST_CASE(runge_kutta_limits) {
  const std::array spaces{"upwind-1",  "central-2", "upwind-3",
                          "central-4", "upwind-5",  "central-6"};
  const std::array ssprk3{1.2564, 1.7321, 1.6259, 1.2622, 1.4350, 1.0921};
  const std::array rk4{1.3926, 2.8284, 1.7453, 2.0612, 1.7320, 1.7834};
  for (std::size_t k = 0; k < spaces.size(); ++k) {
    BOOST_TEST(std::abs(limit(named(spaces[k] + std::string("+ssprk3"), advection)) - ssprk3[k]) <=
               5e-5);
    const SchemeAnalysis f = named(spaces[k] + std::string("+rk4"), advection);
    BOOST_TEST(std::abs(limit(f) - rk4[k]) <= 5e-5);
    BOOST_TEST(orders(f.accuracy.orders) == fmt::format("4 {}", k + 1));
  }
  BOOST_TEST(limit(named("central-2+rk4", advection)) == std::sqrt(8.0), tt::tolerance(1e-8));
  BOOST_TEST(limit(named("compact-4+rk4", advection)) == std::sqrt(8.0 / 3), tt::tolerance(1e-8));
  // Set by the longest waves, where nu^4*theta^4/4 meets nu*theta^4/6.
  BOOST_TEST(limit(named("upwind-3+heun", advection)) == std::cbrt(2.0 / 3), tt::tolerance(1e-8));
  BOOST_TEST(limit(named("upwind-3+heun", "u_t + u_x + 0.3*u_y = 0")) == std::cbrt(2.0 / 3) / 1.3,
             tt::tolerance(1e-6));
  const SchemeAnalysis irrational = named("central-4+sdirk2", advection);
  BOOST_TEST(orders(irrational.accuracy.orders) == "2 4");
  BOOST_TEST(stable(irrational) == "always");
}

BOOST_AUTO_TEST_CASE(wide_schemes_in_the_plane) {
  const auto stable_on = [](const std::string& scheme, const std::string& equation) {
    const SchemeOnGrid grid =
        on_grid(linear_scheme(read_request({.scheme = scheme, .equation = equation}).request), {});
    const RootCondition condition(grid.update);
    return std::pair(stable_ranges(grid, condition).at(0), condition.is_exact());
  };
  BOOST_TEST(stable_on("central-6+rk4", "u_t + u_x + u_y/2 = 0").first.highest ==
                 limit(named("central-6+rk4", advection)) / 1.5,
             tt::tolerance(1e-6));
  BOOST_TEST(to_string(kind_of({stable_on("central-4+sdirk2", "u_tt = u_xx + u_yy").first})) ==
             "always");
  // The fastest frequency is sqrt(6 + 6), and rk4 reaches sqrt(8) on the imaginary axis.
  const auto [range, exact] = stable_on("compact-4+rk4", "u_tt = u_xx + u_yy");
  BOOST_TEST(!exact);
  BOOST_TEST(range.highest == std::sqrt(8.0 / 12), tt::tolerance(1e-6));
}

BOOST_AUTO_TEST_CASE(weak_instability_is_instability) {
  for (const char* pair :
       {"central-2+euler", "central-2+heun", "central-6+heun", "upwind-3+euler", "upwind-5+heun"}) {
    BOOST_TEST(stable(named(pair, advection)) == "never", pair);
  }
}

BOOST_AUTO_TEST_CASE(many_levels) {
  const std::string euler = "(u[j,n+1] - u[j,n])/dt";
  const auto adams = [](auto d) {
    return fmt::format("(55*{} - 59*{} + 37*{} - 9*{})/24", d("n"), d("n-1"), d("n-2"), d("n-3"));
  };
  // The method's stable interval on the real axis is (-3/10, 0).
  const SchemeAnalysis f = typed(euler + " = a*" + adams(second), heat);
  BOOST_TEST(orders(f.accuracy.orders) == "4 2");
  BOOST_TEST(limit(f) == 0.3 / 4, tt::tolerance(1e-8));
  BOOST_TEST(stable(typed(fmt::format("{} + a*(3*{} - {})/2", euler, first("n"), first("n-1")),
                          advection)) == "never");
  const std::string bdf3 = "(11*u[j,n+1] - 18*u[j,n] + 9*u[j,n-1] - 2*u[j,n-2])/(6*dt)";
  BOOST_TEST(stable(typed(bdf3 + " = a*" + second("n+1"), heat)) == "always");
  BOOST_TEST(stable(typed(bdf3 + " + a*" + first("n+1"), advection)) == "never");
  // Upwind times (G + 1)^2: consistent, with every root in the disc, but one of them double.
  std::string repeated;
  for (const char* n : {"n", "n-1", "n-1", "n-2"}) {
    repeated += fmt::format(" + (u[j,{0}+1] - u[j,{0}])/dt + a*(u[j,{0}] - u[j-1,{0}])/h", n);
  }
  BOOST_TEST(stable(typed("0" + repeated, advection)) == "never");
}

BOOST_AUTO_TEST_CASE(exact_root_condition_matches_computed_roots) {
  std::mt19937 random(7);  // NOLINT(bugprone-random-generator-seed)
  int inside = 0;
  int outside = 0;
  for (int trial = 0; trial < 150; ++trial) {
    const int levels = 1 + trial % 4;
    Polynomial update = symbol(slot::shift_t, levels) * 12;
    for (int level = 0; level <= levels; ++level) {
      for (int offset = -1; offset <= 1; ++offset) {
        update += symbol(slot::shift_t, level) * symbol(slot::shift_x, offset) *
                  (static_cast<int>(random() % 7) - 3);
      }
    }
    const FourierSymbol fourier(update, 1, 1);
    double largest = 0;
    for (int k = 0; k <= 200; ++k) {
      largest = std::max(largest, largest_modulus(fourier.roots({std::numbers::pi * k / 200, 0})));
    }
    if (std::abs(largest - 1) < 1e-3) continue;
    ++(largest < 1 ? inside : outside);
    BOOST_TEST(RootCondition(update).holds(1, 1) == (largest < 1), "trial " << trial);
  }
  BOOST_TEST(inside > 20);
  BOOST_TEST(outside > 20);
}

BOOST_AUTO_TEST_CASE(convection_with_diffusion) {
  using Texts = std::vector<std::string>;
  const SchemeAnalysis central = named("ftcs", convection, "mu=0.01,h=0.1");
  BOOST_TEST(central.step->region->inequalities == (Texts{"courant^2 <= 2*r", "2*r <= 1"}));
  BOOST_TEST(*central.step->largest_dt() == 0.02, tt::tolerance(1e-8));
  BOOST_TEST(*named("upwind", convection, "mu=0.01,h=0.1").step->largest_dt() == 1.0 / 12,
             tt::tolerance(1e-8));
  BOOST_TEST(stable(named("ftcs", convection)) == "for r <= 0.5");
  const SchemeAnalysis burgers = named("ftcs", "u_t + u*u_x = mu*u_xx", "mu=0.01,h=0.1,u=2");
  BOOST_TEST(burgers.scheme.frozen == "u = 2");
  BOOST_TEST(*burgers.step->largest_dt() == 0.005, tt::tolerance(1e-8));
  const SchemeAnalysis varying = named("ftcs", "u_t = dx(k*u_x)", "k=1+x^2,x=2,h=0.1");
  BOOST_TEST(*varying.step->largest_dt() == 0.001, tt::tolerance(1e-8));
}

BOOST_AUTO_TEST_CASE(reaction_counts_only_if_it_damps) {
  const std::string formula = "(u[j,n+1] - u[j,n])/dt = " + second("n") + " + k*u[j,n]";
  BOOST_TEST(stable(typed(formula, "u_t = u_xx + k*u", "h=0.1,k=-100")) == "for r <= 0.4");
  BOOST_TEST(stable(typed(formula, "u_t = u_xx + k*u", "h=0.1,k=100")) == "for r <= 0.5");
}

// At theta = pi, G = 1 - dt*(4*a/h^2 + q) >= -1.
BOOST_AUTO_TEST_CASE(every_term_and_option_of_a_named_scheme_counts) {
  const auto dt = [](const SchemeAnalysis& f) { return f.step->largest_dt().value(); };
  const auto close = tt::tolerance(1e-7);
  BOOST_TEST(dt(named("ftcs", "u_t = 0.5*u_xx - 3*u", "h=1")) == 2.0 / 5, close);
  BOOST_TEST(dt(named("ftcs", "u_t = u_xx + u_yy - q*u", "h=1,q=2")) == 2.0 / 10, close);
  BOOST_TEST(dt(named("upwind", "u_t + u_x + 2*u = 0", "h=1")) == 2.0 / 4, close);
  // Klein-Gordon: dt^2*(4/h^2 + m) <= 4.
  BOOST_TEST(dt(named("leapfrog", "u_tt = u_xx - 12*u", "h=1")) == 0.5, close);
  BOOST_TEST(orders(named("nine-point", "u_xx + 3*u_yy - u = f").accuracy.orders) == "0 4");
  BOOST_TEST(orders(named("nine-point", "u_xx + u_yy = f", "correction=none").accuracy.orders) ==
             "0 2");
  const SchemeAnalysis upwind = named("three-point", "u_xx + 3*u_x = f", "convection=upwind");
  BOOST_TEST(operator_text(terms_of(upwind.accuracy.truncation, upwind)) == "3*h/2*u_xx");
  BOOST_TEST(orders(named("theta", heat, "theta=1/2 - 1/(12*r)").accuracy.orders) == "2 4");
}

BOOST_AUTO_TEST_CASE(cells_that_are_not_square) {
  const std::string plate = "u_t = u_xx + u_yy";
  const std::string ftcs =
      "(u[i,j,n+1] - u[i,j,n])/dt = (u[i+1,j,n] - 2*u[i,j,n] + u[i-1,j,n])/dx^2 + "
      "(u[i,j+1,n] - 2*u[i,j,n] + u[i,j-1,n])/dy^2";
  for (const double dy : {0.03, 0.2, 0.7}) {
    const std::string set = fmt::format("dx=0.3,dy={}", dy);
    for (const SchemeAnalysis& f : {typed(ftcs, plate, set), named("ftcs", plate, set),
                                    named("central-2+euler", plate, set)}) {
      BOOST_TEST(orders(f.accuracy.orders) == "1 2");
      BOOST_TEST(f.step->largest_dt().value() == 1 / (2 / 0.09 + 2 / (dy * dy)),
                 tt::tolerance(1e-7));
    }
  }
}

BOOST_AUTO_TEST_CASE(the_letters_of_other_books) {
  for (const auto& [formula, set] : std::vector<std::pair<std::string, std::string>>{
           {"(u[j,n+1] - u[j,n])/dt = a*(u[j+1,n] - 2*u[j,n] + u[j-1,n])/dx^2", "dx=0.2"},
           {"(u[j,k+1] - u[j,k])/tau = a*(u[j+1,k] - 2*u[j,k] + u[j-1,k])/h^2", "h=0.2,tau=1e-3"},
           {"(u[m,n+1] - u[m,n])/k = a*(u[m+1,n] - 2*u[m,n] + u[m-1,n])/h^2", "h=0.2"},
           {"u[i,j+1] = r*u[i-1,j] + (1 - 2*r)*u[i,j] + r*u[i+1,j]", "h=0.2"},
           {"u[n+1,i] = u[n,i] + a*Δt/Δx^2*(u[n,i+1] - 2*u[n,i] + u[n,i-1])", "Δx=0.2"},
           {"u[k,l+1] = u[k,l] + a*delta_t/h_x^2*(u[k+1,l] - 2*u[k,l] + u[k-1,l])", "h=0.2"}}) {
    const SchemeAnalysis f = typed(formula, heat, set + ",a=2");
    BOOST_TEST_REQUIRE(f.accuracy.consistent, formula);
    BOOST_TEST(f.step->largest_dt().value() == 0.01, tt::tolerance(1e-8));
  }
  // A name of no settled meaning is asked for, and the formula is not blamed.
  const std::string unclear = "u[j,n+1] = u[j,n] - a*lambda*(u[j,n] - u[j-1,n])";
  BOOST_CHECK_THROW(typed(unclear, advection), InputError);
  BOOST_TEST(stable(typed(unclear, advection, "lambda=dt/h")) == "for courant <= 1");
}

BOOST_AUTO_TEST_CASE(the_sign_of_the_leading_error) {
  for (const auto& [scheme, set, words] :
       std::vector<std::array<std::string, 3>>{{"ftfs", "", "it amplifies"},
                                               {"ftcs", "", "it amplifies"},
                                               {"ftbs", "a=-1", "it amplifies"},
                                               {"upwind", "", "it damps"},
                                               {"upwind", "courant=1.2", "it amplifies"},
                                               {"btfs", "courant=2", "it damps"},
                                               {"upwind-3+rk4", "", "it damps"},
                                               {"lax-wendroff", "", "dispersive"}}) {
    BOOST_TEST(as_text(named(scheme, advection, set)).find(words) != std::string::npos,
               scheme << set);
  }
}

BOOST_AUTO_TEST_CASE(waves_and_the_plane) {
  BOOST_TEST(stable(named("leapfrog", "u_tt = c^2*u_xx")) == "for courant <= 1");
  BOOST_TEST(*named("leapfrog", "u_tt = k*u_xx", "k=4,h=0.1").step->largest_dt() == 0.05);
  const SchemeAnalysis membrane = named("leapfrog", "u_tt = c^2*(u_xx + u_yy)");
  BOOST_TEST(limit(membrane) == std::sqrt(0.5), tt::tolerance(1e-8));
  BOOST_TEST(*membrane.step->cfl == std::sqrt(0.5), tt::tolerance(1e-8));
  BOOST_TEST(stable(named("ftcs", "u_t = u_xx + u_yy")) == "for r <= 0.25");
  const SchemeAnalysis adi = named("adi", "u_t = u_xx + u_yy");
  BOOST_TEST(stable(adi) == "always");
  BOOST_TEST(orders(adi.accuracy.orders) == "2 2");
  const SchemeAnalysis poisson = named("nine-point", "-(u_xx + u_yy) = f");
  BOOST_TEST(*poisson.accuracy.orders.space == 4);
  BOOST_TEST(*poisson.accuracy.other_orders->space == 6);
  const SchemeAnalysis plain = typed(
      "4*(u[i-1,j] + u[i+1,j] + u[i,j-1] + u[i,j+1]) + u[i-1,j-1] + u[i+1,j-1] + u[i-1,j+1] + "
      "u[i+1,j+1] - 20*u[i,j] = 6*h^2*f[i,j]",
      "u_xx + u_yy = f");
  BOOST_TEST(*plain.accuracy.orders.space == 2);
}

BOOST_AUTO_TEST_CASE(spread_of_a_unit_error) {
  using Row = std::vector<double>;
  const auto rows = named("richardson", heat, "r=0.5").step->spread;
  BOOST_TEST(rows[4] == (Row{-8, 31, -68, 89, -68, 31, -8}));
  BOOST_TEST(rows[5] == (Row{49, -144, 273, -338, 273, -144, 49}));
  BOOST_TEST(rows[6] == (Row{-260, 641, -1096, 1311, -1096, 641, -260}));
  BOOST_TEST(named("ftcs", heat, "r=0.5").step->spread[4] == (Row{0, 0.25, 0, 0.375, 0, 0.25, 0}));
  BOOST_TEST(named("upwind", advection, "courant=1").step->spread[2] == (Row{0, 0, 0, 0, 0, 1, 0}));
}

BOOST_AUTO_TEST_CASE(monotonicity_dependence_and_phase) {
  const StepAnalysis wendroff = *named("lax-wendroff", advection, "courant=0.5").step;
  BOOST_TEST(wendroff.monotone.empty());
  BOOST_TEST(*wendroff.cfl == 1);
  // At theta = pi/2, G = 3/4 - i/2.
  BOOST_TEST(std::abs(wendroff.modes[3].factor) == std::sqrt(13.0) / 4, tt::tolerance(1e-12));
  BOOST_TEST(wendroff.modes[3].speed_ratio == std::atan(2.0 / 3) / (std::numbers::pi / 4),
             tt::tolerance(1e-12));
  BOOST_TEST(*named("ftfs", advection).step->cfl == 0);
  BOOST_TEST(*named("central-4+rk4", advection).step->cfl == 8);
  BOOST_TEST(ranges_text(named("upwind", advection).step->monotone, "nu") == "for nu <= 1");
  // The middle weight is 2/sqrt(1 + 2*r) - 1.
  BOOST_TEST(ranges_text(named("crank-nicolson", heat).step->monotone, "r") == "for r <= 1.5");
}

BOOST_AUTO_TEST_CASE(formulas_as_people_write_them) {
  const SchemeAnalysis solved =
      typed("u[j,n+1] = ((1 - 2*r)*u[j,n-1] + 2*r*(u[j+1,n] + u[j-1,n]))/(1 + 2*r)", heat);
  BOOST_TEST(condition_text(solved) == "dt/h -> 0");
  BOOST_TEST(stable(solved) == "always");
  const SchemeAnalysis warming = typed(
      "u[j,n+1] = u[j,n] - nu/2*(3*u[j,n] - 4*u[j-1,n] + u[j-2,n]) + nu^2/2*(u[j,n] - 2*u[j-1,n] + "
      "u[j-2,n])",
      advection);
  BOOST_TEST(orders(warming.accuracy.orders) == "2 2");
  BOOST_TEST(stable(warming) == "for courant <= 2");
  const std::string trapezoid =
      fmt::format("(u[j,n+1] - u[j,n])/dt = a*({} + {})/2", second("n"), second("n+1"));
  BOOST_TEST(orders(*typed(trapezoid + " + f[j,n+1]", heat).accuracy.other_orders) == "1 2");
  BOOST_TEST(!typed(trapezoid + " + (f[j,n] + f[j,n+1])/2", heat).accuracy.other_orders);
  // With a for a^2 it is Lax-Wendroff only while a = 1.
  const std::string slip =
      fmt::format("(u[j,n+1] - u[j,n])/dt + a*{} = a*dt/2*{}", first("n"), second("n"));
  BOOST_TEST(orders(typed(slip, advection).accuracy.orders) == "1 2");
}

BOOST_AUTO_TEST_CASE(inconsistent_formulas) {
  for (const std::string& formula :
       {"(u[j,n+1] - u[j,n])/dt = 1.001*a*" + second("n"), "(u[j,n+1] - u[j,n]) = a*" + second("n"),
        "(u[j,n+1] - 2*u[j,n] + u[j,n-1])/dt^2 = a*" + second("n"),
        "(u[j,n+1] - (u[j+1,n] + u[j-1,n])/2)/dt = a*" + second("n")}) {
    const SchemeAnalysis f = typed(formula, heat);
    BOOST_TEST(!f.accuracy.consistent, formula);
    BOOST_TEST(f.failed());
  }
}

BOOST_AUTO_TEST_CASE(boundaries) {
  const auto with_wall = [](const std::string& scheme, const std::string& equation,
                            const std::string& wall) {
    return *analyze(
                read_request({.scheme = scheme, .equation = equation, .boundary = {wall}, .n = 20}))
                .step;
  };
  const StepAnalysis robin = with_wall("ftcs", heat, "right: u_x + 50*u = 0");
  BOOST_TEST(robin.boundary_lowers_limit());
  BOOST_TEST(robin.stable[0].highest == 1 / (1 + std::hypot(1, 2.5)), tt::tolerance(1e-4));
  BOOST_TEST(!with_wall("ftcs", heat, "neumann").boundary_lowers_limit());
  // The matrix is triangular with 1 - nu on its diagonal, and its powers reach (2*nu - 1)^n.
  const StepAnalysis open = with_wall("upwind", advection, "right: outflow");
  BOOST_TEST(open.stable[0].highest == 1);
  BOOST_TEST(open.boundary->samples.back().spectral_radius < 1);
  BOOST_TEST(open.boundary->samples.back().largest_power > std::pow(2, 16));
}

BOOST_AUTO_TEST_CASE(stencils) {
  using Texts = std::vector<std::string>;
  const auto stencil = [](int derivative, const Texts& points) {
    std::vector<Expr> values;
    for (const std::string& point : points) {
      values.push_back(parse_expression(point, {.parameters = {{"p", 1}, {"q", 1}}}));
    }
    return line_stencil(derivative, values);
  };
  const std::array<Texts, 2> uneven{Texts{"-q/(p*(p + q))", "(q - p)/(p*q)", "p/(q*(p + q))"},
                                    Texts{"2/(p*(p + q))", "-2/(p*q)", "2/(q*(p + q))"}};
  for (std::size_t k = 0; k < 6; ++k) {
    BOOST_TEST(same_text(stencil(static_cast<int>(k / 3 + 1), {"-p", "0", "q"}).weights[k % 3],
                         uneven[k / 3][k % 3]));
  }
  const ExactStencil backward = stencil(1, {"-2", "-1", "0"});
  BOOST_TEST(backward.weights == (Texts{"1/2", "-2", "3/2"}));
  BOOST_TEST(operator_text(backward.error) == "-h^2/3*u_xxx");
  const Texts five{"-2", "-1", "0", "1", "2"};
  BOOST_TEST(stencil(1, five).weights == (Texts{"1/12", "-2/3", "0", "2/3", "-1/12"}));
  BOOST_TEST(stencil(2, five).weights == (Texts{"-1/12", "4/3", "-5/2", "4/3", "-1/12"}));
  BOOST_TEST(*stencil(2, five).order == 4);
  BOOST_TEST(stencil(1, {"0", "1", "2", "3", "4"}).weights ==
             (Texts{"-25/12", "4", "-3", "4/3", "-1/4"}));
  // The outermost weight is the last coefficient of the operator series.
  BOOST_TEST(stencil(1, {"0", "1", "2", "3"}).weights[3] == "1/3");
  BOOST_TEST(stencil(2, {"-3", "-2", "-1", "0", "1", "2", "3"}).weights[6] == "1/90");
  BOOST_TEST(stencil(1, {"-3/2", "-1/2", "1/2", "3/2"}).weights[3] == "-1/24");
  BOOST_TEST(stencil(1, {"-2.5", "-1.5", "-0.5", "0.5", "1.5", "2.5"}).weights[5] == "3/640");
  BOOST_TEST(!stencil(0, {"0", "1"}).order);

  const ExactStencil mixed = plane_stencil({1, 1}, {{-1, -1}, {1, -1}, {-1, 1}, {1, 1}});
  BOOST_TEST(mixed.weights == (Texts{"1/4", "-1/4", "-1/4", "1/4"}));
  BOOST_TEST(operator_text(mixed.error) == "h^2/6*u_xxxy + h^2/6*u_xyyy");
  BOOST_CHECK_THROW(plane_stencil({1, 1}, {{0, 0}, {1, 0}, {-1, 0}, {0, 1}, {0, -1}}), InputError);
}

BOOST_AUTO_TEST_CASE(many_scattered_points_on_a_line) {
  std::vector<Expr> points{0.0};
  double sum = 0;
  for (int k = 1; k < 120; ++k) {
    const int hundredths = (k % 2 == 0 ? 1 : -1) * (37 * k + k * k % 29);
    points.emplace_back(hundredths / 100.0);
    sum -= 100.0 / hundredths;  // the slope of Lagrange's polynomial at its own node
  }
  const ExactStencil stencil = line_stencil(1, points);
  BOOST_TEST(*stencil.order == 119);
  BOOST_TEST(evaluate(parse_expression(stencil.weights[0])) == sum, tt::tolerance(1e-12));
}

BOOST_AUTO_TEST_CASE(narrow_regions_are_found) {
  for (const std::vector<std::string>& equations :
       std::vector<std::vector<std::string>>{{"u_xx + ((x - 70)^2 - 1e-6)*u_yy"},
                                             {"u_xx + (x^2 - 140*x + 4899.999999)*u_yy"},
                                             {"u_xx + 2*u_xy + ((x - 70)^2 + 0.999999)*u_yy"},
                                             {"u_xx + (1 - exp(1 - 1e6*(x - 70)^2))*u_yy"},
                                             {"u_xx + if(abs(x - 70) < 0.001, -1, 1)*u_yy"},
                                             {"u_x + v_y", "v_x - ((x - 70)^2 - 1e-6)*u_y"}}) {
    const Classification found = classify(equations, {});
    BOOST_TEST_REQUIRE(found.intervals.size() == 3U, equations.back());
    BOOST_TEST(to_string(found.intervals[1].type) == "hyperbolic");
    BOOST_TEST(found.intervals[1].from == 69.999, tt::tolerance(1e-8));
    BOOST_TEST(found.intervals[1].to == 70.001, tt::tolerance(1e-8));
  }
  BOOST_TEST(to_string(classify({"u_xx + ((x - 5)^2 + (y + 3)^2 - 0.01)*u_yy"}, {}).type) ==
             "mixed");
  for (const char* elliptic : {"(x - 70)^2 + 1e-6", "(x - 70)^2", "exp(-x^2)", "2 + sin(x)"}) {
    BOOST_TEST(
        to_string(classify({fmt::format("u_xx + ({})*u_yy", elliptic)}, {}).type) == "elliptic",
        elliptic);
  }
}

BOOST_AUTO_TEST_CASE(only_resolved_regions_are_given) {
  for (const double k : {0.01, 1.0, 300.0}) {
    const Classification found = classify({fmt::format("u_xx + cos({}*x)*u_yy", k)}, {});
    BOOST_TEST(found.intervals.size() > 10U);
    BOOST_TEST(found.resolved.contains("x"));
    for (const TypeInterval& region : found.intervals) {
      BOOST_TEST(k * (region.to - region.from) < std::numbers::pi * (1 + 1e-5));
      BOOST_TEST((std::cos(k * (region.to + region.from) / 2) > 0) ==
                 (region.type == EquationType::elliptic));
    }
  }
}

/// w_t + A*w_x = 0 for the companion matrix of the speeds, which has one eigenvector for each
/// distinct speed.
BOOST_AUTO_TEST_CASE(defective_speeds_of_any_multiplicity) {
  for (const std::vector<double>& speeds : std::vector<std::vector<double>>{
           {-1, 3, 3, 3}, {2, 2, 2, 2}, {-2, -2, 1, 1, 1}, {1, 1, 1, 1, 1}, {-1, 1, 1.001, 2}}) {
    std::vector<double> c{1};
    for (const double speed : speeds) {
      c.push_back(0);
      for (std::size_t k = c.size() - 1; k > 0; --k) c[k] -= speed * c[k - 1];
    }
    std::vector<std::string> equations{"w0_t"};
    for (std::size_t k = 0; k < speeds.size(); ++k) {
      equations[0] += fmt::format(" - ({})*w{}_x", c[k + 1], k);
      if (k > 0) equations.push_back(fmt::format("w{}_t + w{}_x", k, k - 1));
    }
    const Classification found = classify(equations, {});
    BOOST_TEST(to_string(found.type) == (speeds[2] == 1.001 ? "hyperbolic" : "parabolic"));
    for (std::size_t k = 0; k < speeds.size(); ++k) {
      BOOST_TEST(std::abs(found.at_point.speeds[0][k] - speeds[k]) < 1e-8);
    }
  }
}

BOOST_AUTO_TEST_CASE(types_of_equations) {
  const Classification flat = classify({"4*u_xx + u_yy + 4*u_yz + 4*u_zz"}, {});
  BOOST_TEST(to_string(flat.type) == "parabolic");
  BOOST_TEST(flat.at_point.eigenvalues == (std::vector<double>{0, 4, 5}));
  const Classification tricomi = classify({"u_xx + x*u_yy = 0"}, {});
  BOOST_TEST(to_string(tricomi.type) == "mixed");
  BOOST_TEST(as_text(tricomi).find("hyperbolic for x < 0\n  elliptic for x > 0") !=
             std::string::npos);
  BOOST_TEST(to_string(classify({"u_xx + x*u_yy = 0"}, {{"x", 0}}).type) == "parabolic");

  const std::vector<std::string> flow{"(1 - M^2)*u_x + v_y = 0", "u_y - v_x = 0"};
  BOOST_TEST(as_text(classify(flow, {})).find("elliptic for 0 < M < 1\n  hyperbolic for M > 1") !=
             std::string::npos);
  BOOST_TEST(to_string(classify(flow, {{"M", 0.5}}).type) == "elliptic");
  BOOST_TEST(classify(flow, {{"M", 2}}).at_point.speeds[0][1].real() == 1 / std::sqrt(3.0),
             tt::tolerance(1e-9));

  const Classification gas =
      classify({"r_t + dx(r*u)", "u_t + u*u_x + p_x/r", "p_t + u*p_x + 1.4*p*u_x"},
               {{"r", 1.4}, {"p", 1e10}, {"u", 5e4}});
  BOOST_TEST(gas.at_point.speeds[0] == (std::vector<Complex>{-5e4, 5e4, 1.5e5}));
  for (const auto& [equations, type] :
       std::vector<std::pair<std::vector<std::string>, std::string>>{
           {{"u_t = a*u_xx"}, "parabolic"},
           {{"u_xy = 0"}, "hyperbolic"},
           {{"u_tt = 9e16*(u_xx + u_yy + u_zz)"}, "hyperbolic"},
           {{"u_xx + u_yy = u_zz + u_ww"}, "ultrahyperbolic"},
           {{"u_x1x1 + u_x2x2 + u_x3x3 + u_x4x4 + u_x5x5"}, "elliptic"},
           {{"u_xx + (x - 1)^2*u_yy"}, "elliptic"},
           {{"u_t = v_x", "v = u_x"}, "parabolic"},
           {{"u_t + u_x", "v_t + v_x"}, "hyperbolic"},
           {{"p_t + u_x + v_y", "u_t + p_x", "v_t + p_y"}, "hyperbolic"},
           {{"u_x - v_y", "u_y + v_x", "w_x + w_y"}, "composite"}}) {
    BOOST_TEST(to_string(classify(equations, {}).type) == type, equations[0]);
  }
}

BOOST_AUTO_TEST_SUITE_END()
