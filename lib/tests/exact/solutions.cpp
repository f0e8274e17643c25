#include <array>
#include <boost/test/unit_test.hpp>
#include <cmath>
#include <numbers>
#include <string>
#include <vector>

#include "fdverify/error.hpp"
#include "fdverify/expression.hpp"
#include "fdverify/internal/expression.hpp"

BOOST_AUTO_TEST_SUITE(exact_solution_tests)
using namespace fdverify;
using boost::test_tools::tolerance;

double at(const Expr& e, double x, double t) { return evaluate(e, {{"x", x}, {"t", t}}); }
Expr dx(const Expr& e) { return differentiate(e, "x"); }
Expr dt(const Expr& e) { return differentiate(e, "t"); }

// None of these lies on a jump or a kink.
constexpr std::array places{-1.37, -0.83, -0.41, -0.113, 0.017, 0.073, 0.29, 0.57, 0.94, 1.61};
constexpr std::array times{0.0, 0.013, 0.11, 0.27, 0.63};

void check_equation(const Expr& lhs, const Expr& rhs) {
  for (const double t : times) {
    for (const double x : places) {
      const double value = at(lhs, x, t);
      BOOST_TEST(std::abs(value - at(rhs, x, t)) <= 1e-11 * (1 + std::abs(value)),
                 "x = " << x << ", t = " << t << ": " << value << " against " << at(rhs, x, t));
    }
  }
}

// The values at the start, and their limit from above.
void check_start(const Expr& u, const std::string& initial, double later = 1e-13) {
  for (const double x : places) {
    const double expected = at(parse_expression(initial), x, 0);
    BOOST_TEST(std::abs(at(u, x, 0) - expected) < 1e-14, initial << " at " << x);
    BOOST_TEST(std::abs(at(u, x, later) - expected) < 1e3 * later, initial << " at " << x);
  }
}

// Against fourth-order differences of the values, which know nothing of the equation.
void check_derivatives(const Expr& u, double x, double t, double h) {
  const auto difference = [&](double along_x, double along_t) {
    const auto shifted = [&](double k) { return at(u, x + k * h * along_x, t + k * h * along_t); };
    return (8 * (shifted(1) - shifted(-1)) - (shifted(2) - shifted(-2))) / (12 * h);
  };
  BOOST_TEST(at(dx(u), x, t) == difference(1, 0), tolerance(1e-6));
  BOOST_TEST(at(dt(u), x, t) == difference(0, 1), tolerance(1e-6));
}

BOOST_AUTO_TEST_CASE(shapes_are_advected_and_diffused) {
  for (const std::string mu : {"0", "0.3"}) {
    const std::vector<std::pair<std::string, std::string>> shapes{
        {"step_solution(x, t, -0.7, " + mu + ")", "x >= 0"},
        {"triangle_solution(x, t, -0.7, " + mu + ")", "max(0, 1 - abs(x))"},
        {"gaussian_solution(x, t, -0.7, " + mu + ", 0.4)", "exp(-(x/0.4)^2)"}};
    for (const auto& [text, initial] : shapes) {
      BOOST_TEST_INFO_SCOPE(text);
      const Expr u = parse_expression(text);
      check_equation(dt(u) - 0.7 * dx(u), parse_expression(mu) * dx(dx(u)));
      check_start(u, initial);
    }
  }
}

BOOST_AUTO_TEST_CASE(a_step_jumps_where_its_speed_takes_it) {
  const Expr u = parse_expression("step_solution(x, t, 2, 0)");
  BOOST_TEST(at(u, std::nextafter(3.0, 0.0), 1.5) == 0);
  BOOST_TEST(at(u, 3, 1.5) == 1);
  BOOST_TEST(at(parse_expression("step_solution(x, t, 2, 1)"), 0, 0) == 0.5);
}

BOOST_AUTO_TEST_CASE(a_diffused_triangle_is_smooth_at_its_peak) {
  const Expr u = parse_expression("triangle_solution(x, t, 0, 0.3)");
  BOOST_TEST(at(dt(u), 0, 0.2) == 0.3 * at(dx(dx(u)), 0, 0.2), tolerance(1e-13));
  check_derivatives(u, 0.001, 0.2, 1e-3);
}

BOOST_AUTO_TEST_CASE(a_sine_series_has_the_coefficients_of_its_start) {
  const Expr u = parse_expression("sine_series(x, t, 0.5, -2, 2, (x + 2)*(2 - x)*exp(x), 40)");
  check_equation(dt(u), 0.5 * dx(dx(u)));
  BOOST_TEST(at(u, 0.3, 0) == 2.3 * 1.7 * std::exp(0.3), tolerance(1e-15));
  BOOST_TEST(std::abs(at(u, 2, 0.1)) < 1e-13);

  // Until it feels the ends, a box diffuses as two steps do.
  const Expr box = parse_expression("sine_series(x, t, 1, 0, 1, (x > 0.413)*(x < 0.6), 200)");
  const Expr steps =
      parse_expression("step_solution(x - 0.413, t, 0, 1) - step_solution(x - 0.6, t, 0, 1)");
  for (const double x : {0.39, 0.41, 0.5, 0.62}) {
    BOOST_TEST(std::abs(at(box, x, 1e-4) - at(steps, x, 1e-4)) < 1e-12);
  }
}

BOOST_AUTO_TEST_CASE(burgers_solutions_meet_the_equation) {
  const std::vector<std::array<std::string, 3>> solutions{
      {"burgers_riemann(x, t, 1, -0.4)", "0", "if(x < 0, 1, -0.4)"},
      {"burgers_riemann(x, t, -1, 0.7)", "0", "if(x < 0, -1, 0.7)"},
      {"burgers_front(x, t, 1, 0.2, 0.1)", "0.1", "0.6 - 0.4*tanh(2*x)"},
      {"burgers_sine(x, t, 0.3, -0.8, 3)", "0", "0.3 - 0.8*sin(3*x)"},
      {"burgers_sine(x, t, 0, 1, pi)", "0", "sin(pi*x)"},
      {"burgers_cole_hopf(x, t, 0.01/pi)", "0.01/pi", "-sin(pi*x)"},
      {"burgers_cole_hopf(x, t, 2)", "2", "-sin(pi*x)"}};
  for (const auto& [text, mu, initial] : solutions) {
    BOOST_TEST_INFO_SCOPE(text);
    const Expr u = parse_expression(text);
    check_equation(dt(u) + dx(u * u / 2), parse_expression(mu) * dx(dx(u)));
    check_start(u, initial);
  }
}

BOOST_AUTO_TEST_CASE(native_derivatives_are_those_of_the_values) {
  for (const char* text : {"burgers_sine(x, t, 0.3, -0.8, 3)", "burgers_cole_hopf(x, t, 0.01/pi)",
                           "burgers_cole_hopf(x, t, 0.5)"}) {
    BOOST_TEST_INFO_SCOPE(text);
    const Expr u = parse_expression(text);
    for (const Expr& e : {u, dx(u), dt(u)}) {
      for (const double t : {0.2, 0.6}) {
        for (const double x : {-0.47, 0.011, 0.35}) check_derivatives(e, x, t, 1e-4);
      }
    }
  }
}

// Basdevant et al. (1986) give the steepest slope and its time.
BOOST_AUTO_TEST_CASE(cole_hopf_has_the_published_slope) {
  const Expr slope = dx(parse_expression("burgers_cole_hopf(x, t, 0.01/pi)"));
  BOOST_TEST(std::abs(at(slope, 0, 1.6037 / std::numbers::pi) + 152.00516) < 5e-6);
}

BOOST_AUTO_TEST_CASE(burgers_shocks_move_at_the_mean_speed_and_compress) {
  constexpr double gap = 1e-9;
  const Expr riemann = parse_expression("burgers_riemann(x, t, 1, -0.4)");
  BOOST_TEST(at(riemann, 0.6 - gap, 2) == 1);
  BOOST_TEST(at(riemann, 0.6 + gap, 2) == -0.4);

  const Expr broken = parse_expression("burgers_sine(x, t, 0.3, 1, pi)");
  const double left = at(broken, 1.15 - gap, 0.5);
  const double right = at(broken, 1.15 + gap, 0.5);
  BOOST_TEST((left + right) / 2 == 0.3, tolerance(1e-7));
  BOOST_TEST(left - right == 2.0, tolerance(1e-7));  // the crests have just arrived

  // It is the limit of vanishing viscosity.
  const Expr difference =
      parse_expression("burgers_sine(x, t, 0, -1, pi) - burgers_cole_hopf(x, t, 1e-5)");
  for (const double x : places) BOOST_TEST(std::abs(at(difference, x, 0.8)) < 1e-4);
}

BOOST_AUTO_TEST_CASE(fishers_wave_meets_its_equation) {
  const Expr u = parse_expression("fisher_wave(x, t, 0.5, 3)");
  check_equation(dt(u), 0.5 * dx(dx(u)) + 3 * u * (1 - u));
  check_start(u, "1/(1 + exp(x))^2");
  BOOST_TEST(at(dx(dx(u)), 1e4, 0) == 0);
}

BOOST_AUTO_TEST_CASE(a_wave_packet_meets_schrodingers_equation) {
  const Expr u = parse_expression("wave_packet_re(x, t, 0.5, 4, 0.6)");
  const Expr v = parse_expression("wave_packet_im(x, t, 0.5, 4, 0.6)");
  check_equation(dt(u), -0.5 * dx(dx(v)));
  check_equation(dt(v), 0.5 * dx(dx(u)));
  check_start(u, "exp(-(x/0.6)^2)*cos(4*x)");
  check_start(v, "exp(-(x/0.6)^2)*sin(4*x)");
}

struct GasFlow {
  std::array<Expr, 3> conserved;
  std::array<Expr, 3> flux;
  Expr entropy;
};

GasFlow gas_flow(const std::string& states, double gamma) {
  const auto field = [&](const std::string& name) {
    return parse_expression("euler_riemann_" + name + "(x, t, " + states + ", g)",
                            {.parameters = {{"g", gamma}}});
  };
  const Expr rho = field("density"), u = field("velocity"), p = field("pressure");
  const Expr energy = p / (gamma - 1) + rho * u * u / 2;
  return {
      {rho, rho * u, energy}, {rho * u, rho * u * u + p, u * (energy + p)}, p / pow(rho, gamma)};
}

// Where the density jumps at t = 1, which is also the speed of the jump.
std::vector<double> jump_speeds(const Expr& density) {
  constexpr double cell = 0.0503;
  std::vector<double> speeds;
  for (int i = -80; i < 80; ++i) {
    double lo = i * cell, hi = lo + cell;
    const auto change = [&](double a, double b) {
      return std::abs(at(density, b, 1) - at(density, a, 1));
    };
    while (hi - lo > 1e-13 && change(lo, hi) > 1e-3) {
      const double middle = (lo + hi) / 2;
      (change(lo, middle) > change(middle, hi) ? hi : lo) = middle;
    }
    if (change(lo, hi) > 1e-3) speeds.push_back(lo);
  }
  return speeds;
}

BOOST_AUTO_TEST_CASE(gas_flows_meet_the_equations_and_the_jump_conditions) {
  const std::vector<std::pair<std::string, std::size_t>> problems{
      {"1, 0, 1, 0.125, 0, 0.1", 2},     // fan, contact, shock
      {"0.2, 0.3, 0.1, 1, -0.2, 2", 2},  // shock, contact, fan
      {"1, 1, 1, 2, -1, 0.5", 3},        // two shocks
      {"1, -1, 0.4, 2, 1.2, 0.5", 1}};   // two fans
  for (const auto& [states, jumps] : problems) {
    BOOST_TEST_INFO_SCOPE(states);
    const GasFlow flow = gas_flow(states, 5.0 / 3);
    for (std::size_t i = 0; i < 3; ++i) check_equation(dt(flow.conserved[i]), -dx(flow.flux[i]));
    const std::vector<double> speeds = jump_speeds(flow.conserved[0]);
    BOOST_TEST(speeds.size() == jumps);
    for (const double speed : speeds) {
      const auto jump = [&](const Expr& e) {
        return at(e, speed + 1e-11, 1) - at(e, speed - 1e-11, 1);
      };
      for (std::size_t i = 0; i < 3; ++i) {
        BOOST_TEST(std::abs(jump(flow.flux[i]) - speed * jump(flow.conserved[i])) < 1e-10);
      }
      const double mass_flux = at(flow.flux[0] - speed * flow.conserved[0], speed + 1e-11, 1);
      BOOST_TEST(mass_flux * jump(flow.entropy) > -1e-10);
    }
  }
}

BOOST_AUTO_TEST_CASE(sods_tube_has_its_known_plateaus) {
  const auto value = [](const char* text, double x) { return at(parse_expression(text), x, 0.2); };
  BOOST_TEST(std::abs(value("sod_pressure(x, t)", 0.1) - 0.30313) < 5e-6);
  BOOST_TEST(std::abs(value("sod_velocity(x, t)", 0.1) - 0.92745) < 5e-6);
  BOOST_TEST(std::abs(value("sod_density(x, t)", 0.1) - 0.42632) < 5e-6);
  BOOST_TEST(std::abs(value("sod_density(x, t)", 0.3) - 0.26557) < 5e-6);
  check_start(parse_expression("sod_density(x, t)"), "if(x < 0, 1, 0.125)");
  check_start(parse_expression("sod_velocity(x, t)"), "0");
  BOOST_TEST(at(parse_expression("sod_pressure(x, t)"), 0, 0) == 0.1);
}

BOOST_AUTO_TEST_CASE(arguments_that_give_no_solution_are_refused) {
  for (const char* text :
       {"step_solution(x, t, 1, -1)", "triangle_solution(x, t, 1, x)",
        "gaussian_solution(x, t, 1, 1, 0)", "burgers_riemann(x, t, x, 0)",
        "burgers_front(x, t, 0, 1, 0.1)", "burgers_cole_hopf(x, t, 0)", "fisher_wave(x, t, 1, -1)",
        "sine_series(2*x, t, 1, 0, 1, x, 5)", "sine_series(x, t, 1, 0, 1, x*t, 5)",
        "sine_series(x, t, 1, 0, 1, 1/x, 5)", "sine_series(x, t, 1, 0, 1, x, 1e9)",
        "sine_series(x, t, 1, 1, 0, x, 5)", "sine_series(x, t, 1, 0, 1, sin(1e9*x), 5)",
        "euler_riemann_density(x, t, 1, -9, 1, 1, 9, 1, 1.4)",
        "euler_riemann_density(x, t, 1, 0, -1, 1, 0, 1, 1.4)",
        "euler_riemann_density(x, t, 1, 0, 1, 1, 0, 1, 1)"}) {
    BOOST_TEST_INFO(text);
    BOOST_CHECK_THROW(parse_expression(text), InputError);
  }
}

BOOST_AUTO_TEST_SUITE_END()
