#define BOOST_TEST_MODULE upwind
#include <boost/test/unit_test.hpp>
#include <fdverify/verify.hpp>

#include "upwind.hpp"

BOOST_AUTO_TEST_CASE(upwind_is_first_order) {
  const char* study = R"toml(
      refine = { n = [40, 80, 160, 320], dt = "0.8*h" }
      expect = { order = 1 }
      [problem]
      equation = "u_t + u_x = 0"
      exact = "sin(2*pi*(x - t))"
      x = [0, 1]
      t = [0, 1]
      boundary = "periodic")toml";
  const fdverify::CaseResult result = fdverify::verify(
      study,
      [](const fdverify::Resolution& level) { return upwind(level.n, level.steps, level.dt); });
  BOOST_TEST(result.passed(), result);
}
