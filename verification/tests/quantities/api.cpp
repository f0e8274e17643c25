#include <oneapi/tbb/global_control.h>
#include <oneapi/tbb/task_arena.h>

#include <boost/test/unit_test.hpp>
#include <cmath>
#include <thread>

#include "fdverify/verify.hpp"

BOOST_AUTO_TEST_SUITE(api)

using namespace fdverify;

const char* const two_claims = R"toml(
refine.n = [10, 20, 40]
quantities.error.exact = 0
variants = [{ name = "two", quantities.error.order = 2 },
            { name = "one", quantities.error.order = 1 }]
)toml";

Values second_order(const Resolution& level) { return {{"error", level.h * level.h}}; }

BOOST_AUTO_TEST_CASE(the_worst_variant_holds_them_all) {
  const CaseResult result = verify(two_claims, second_order);
  BOOST_TEST(result.name == "case.one");
  BOOST_TEST_REQUIRE(result.variants.size() == 2U);
  BOOST_TEST((result.variants[0].passed() && !result.variants[1].passed()));
}

BOOST_AUTO_TEST_CASE(options_change_the_case_and_its_limits) {
  BOOST_TEST(verify(two_claims, second_order,
                    {.settings = {"quantities.error.order=2"}, .thread_safe = true})
                 .passed());
  BOOST_TEST((verify(two_claims, second_order, {.max_nodes = 30}).verdict == Verdict::error));
  BOOST_TEST((verify(two_claims, second_order, {.timeout = -1}).verdict == Verdict::error));
}

// The limit is raised first, so that a machine with one core shows it too.
BOOST_AUTO_TEST_CASE(a_solver_keeps_all_its_threads) {
  constexpr auto threads = tbb::global_control::max_allowed_parallelism;
  const tbb::global_control raised(threads, 3);
  tbb::task_arena(3).execute([&] {
    const std::thread::id caller = std::this_thread::get_id();
    int calls = 0;
    const CaseResult result = verify(two_claims, [&](const Resolution& level) {
      ++calls;
      BOOST_TEST(tbb::global_control::active_value(threads) == 3U);
      BOOST_TEST(tbb::this_task_arena::max_concurrency() == 3);
      BOOST_TEST(std::this_thread::get_id() == caller);
      return second_order(level);
    });
    BOOST_TEST(calls == 6, result);
  });
}

BOOST_AUTO_TEST_CASE(a_table_is_judged_as_a_study_is) {
  const std::vector h{0.1, 0.4, 0.2};
  BOOST_TEST(verify_order(h, {0.01, 0.16, 0.04}, {.order = 2}).passed());
  BOOST_TEST((verify_order(h, h, {.order = 2}).verdict == Verdict::fail));
  BOOST_TEST(verify_order(h, {4.9999, 4.9744, 4.9984}, {.order = 4, .exact = 5}).passed());
  BOOST_TEST(!verify_order(h, {NAN, 0.16, 0.04}).passed());
  BOOST_TEST(!verify_order({}, {}).passed());
  BOOST_TEST((verify_order(h, {0.01}).verdict == Verdict::error));
}

BOOST_AUTO_TEST_SUITE_END()
