// The C++ side of scripts/bench. Each benchmark is one run of one contender, which reports how many
// node updates it made. If FDVERIFY_ANSWER names a file, the solution goes there as raw doubles.

#include <benchmark/benchmark.h>
#include <hwy/targets.h>

#include <cmath>
#include <cstdlib>
#include <fstream>
#include <functional>
#include <numbers>
#include <stdexcept>

#include "baselines.hpp"
#include "fdverify/internal/norms.hpp"
#include "fdverify/internal/parallel.hpp"
#include "fdverify/method.hpp"
#include "fdverify/tridiagonal.hpp"
#include "kernels/weno.hpp"

namespace {

using namespace fdverify;
using baselines::Stopwatch;
using baselines::Timed;

void add(const std::string& name, std::size_t updates, const std::function<Timed()>& run) {
  const auto measure = [=](benchmark::State& state) {
    Timed timed;
    for ([[maybe_unused]] auto iteration : state) {
      timed = run();
      state.SetIterationTime(timed.seconds);
    }
    state.counters["updates"] = static_cast<double>(updates);
    if (const char* path = std::getenv("FDVERIFY_ANSWER")) {
      std::ofstream(path, std::ios::binary)
          .write(reinterpret_cast<const char*>(timed.answer.data()),
                 static_cast<std::streamsize>(timed.answer.size() * sizeof(double)));
    }
  };
  benchmark::RegisterBenchmark(name.c_str(), measure)
      ->UseManualTime()
      ->Iterations(1)
      ->Unit(benchmark::kSecond);
}

/// Times a march from its first frame to its last, and a steady problem from the call.
class LastFrame : public Observer {
 public:
  explicit LastFrame(std::size_t steps) : steps_(steps) {}
  [[nodiscard]] std::size_t next_wanted(std::size_t /*step*/) const override { return steps_; }
  void observe(const Frame& frame) override {
    if (frame.step < steps_) {
      watch_ = {};
    } else {
      timed = {watch_.seconds(), {frame.values.begin(), frame.values.end()}};
    }
  }

  Timed timed;

 private:
  std::size_t steps_;
  Stopwatch watch_;
};

/// Through the same seam as `fdverify run`, its watch for blow-up included.
Timed solve(const ProblemText& text, const Method& method, std::size_t n, std::size_t steps,
            std::size_t jobs) {
  const Problem problem = pose(text).problem;
  const std::shared_ptr<const Solver> solver = make_solver(method, problem);
  LastFrame last(steps);
  with_jobs(jobs, [&] {
    const RunSummary run = solver->solve(problem, resolution_with_steps(problem, n, steps), last);
    if (run.status != RunStatus::finished) throw std::runtime_error(run.message);
  });
  return last.timed;
}

/// Waves on [0, n], so that h = 1. They vary at every node, change sign and vanish at both ends.
struct Waves {
  std::size_t n;
  std::size_t steps;
  std::size_t half_waves;
  double dt;

  [[nodiscard]] std::size_t updates() const { return n * steps; }

  [[nodiscard]] std::vector<double> initial() const {
    std::vector<double> u(n + 1);
    const double k = static_cast<double>(half_waves) * std::numbers::pi / static_cast<double>(n);
    for (std::size_t j = 1; j < n; ++j) u[j] = 0.25 * std::sin(k * static_cast<double>(j));
    return u;
  }

  [[nodiscard]] Timed solve(const std::string& equation, const Method& method,
                            const std::string& boundary, std::size_t jobs = 1) const {
    using std::to_string;
    const ProblemText text{
        .equations = {equation},
        .space = {{"0", to_string(n)}},
        .time = {{"0", to_string(dt * static_cast<double>(steps))}},
        .initial = {{"u", "0.25*sin(" + to_string(half_waves) + "*pi*x/" + to_string(n) + ")"}},
        .boundary = {{"all", {boundary}}}};
    return ::solve(text, method, n, steps, jobs);
  }
};

void add_heat(const std::string& name, const Waves& waves) {
  add(name + "/plain", waves.updates(),
      [=] { return baselines::heat_ftcs(waves.initial(), waves.dt, waves.steps); });
  for (const std::size_t jobs : {1U, 2U}) {
    add(name + "/jobs-" + std::to_string(jobs), waves.updates(),
        [=] { return waves.solve("u_t = u_xx", {.scheme = "ftcs"}, "dirichlet", jobs); });
  }
}

void add_marches() {
  add_heat("linear-2e4", {.n = 20'000, .steps = 20'000, .half_waves = 40, .dt = 0.4});
  add_heat("linear-4e5", {.n = 400'000, .steps = 600, .half_waves = 4000, .dt = 0.4});
  add_heat("linear-4e6", {.n = 4'000'000, .steps = 600, .half_waves = 40'000, .dt = 0.4});

  // It ends before the wave breaks, so that rounding errors stay small enough to compare answers.
  static constexpr Waves smooth{.n = 20'000, .steps = 20'000, .half_waves = 2, .dt = 0.5};
  static constexpr const char* burgers = "u_t + dx(u^2/2) = 0";
  for (const auto& [scheme, plain] :
       {std::pair{"upwind", &baselines::burgers_upwind},
        std::pair{"lax-wendroff", &baselines::burgers_lax_wendroff}}) {
    const std::string name = std::string("burgers-") + scheme;
    add(name + "/plain", smooth.updates(),
        [march = plain] { return march(smooth.initial(), smooth.dt, smooth.steps); });
    add(name + "/jobs-1", smooth.updates(),
        [method = Method{.scheme = scheme}] { return smooth.solve(burgers, method, "dirichlet"); });
  }

  const Method typed{.formula =
                         "(u[j,n+1] - u[j,n])/dt + (u[j+1,n] - u[j-1,n])/(2*h) = "
                         "dt/2*(u[j+1,n] - 2*u[j,n] + u[j-1,n])/h^2"};
  add("advection/typed", smooth.updates(),
      [=] { return smooth.solve("u_t + u_x = 0", typed, "periodic"); });
  add("advection/built-in", smooth.updates(),
      [] { return smooth.solve("u_t + u_x = 0", {.scheme = "lax-wendroff"}, "periodic"); });

  static constexpr Waves brief{.n = 10'000, .steps = 400, .half_waves = 20, .dt = 1};
  add("weno5/jobs-1", brief.updates(),
      [] { return brief.solve(burgers, {.space = "weno5", .time = "ssprk3"}, "periodic"); });
}

void add_tridiagonal() {
  constexpr std::size_t n = 16'384;
  constexpr std::size_t solves = 1000;
  // Backward Euler for heat, with a conductivity that varies.
  std::vector<double> lower(n);
  std::vector<double> diagonal(n);
  std::vector<double> upper(n);
  const auto r = [](std::size_t face) {
    return 500 + 200 * std::sin(0.01 * static_cast<double>(face));
  };
  for (std::size_t i = 0; i < n; ++i) {
    lower[i] = -r(i);
    upper[i] = -r(i + 1);
    diagonal[i] = 1 + r(i) + r(i + 1);
  }
  const std::vector<double> b = Waves{n - 1, 0, 5, 0}.initial();
  add("tridiagonal/dpttrs", n * solves,
      [=] { return baselines::dpttrs(diagonal, upper, b, solves); });
  add("tridiagonal/jobs-1", n * solves, [=] {
    TridiagonalSolver solver({lower, diagonal, upper});
    std::vector<double> x = b;
    const Stopwatch watch;
    for (std::size_t k = 0; k < solves; ++k) solver.solve(x);
    return Timed{watch.seconds(), x};
  });
}

void add_poisson() {
  const ProblemText text{.equations = {"-(u_xx + u_yy) = 0"},
                         .space = {{"0", "1"}, {"0", "1"}},
                         .exact = {{"u", "exp(x)*sin(pi*y) + sin(2*x*y)"}},
                         .boundary = {{"all", {"dirichlet"}}}};
  for (const std::size_t n : {1024U, 2048U}) {
    add("poisson-" + std::to_string(n) + "/jobs-1", n * n,
        [=] { return solve(text, {.scheme = "five-point"}, n, 0, 1); });
  }
  add("poisson-1024/ldlt", std::size_t{1024} * 1024, [] { return baselines::poisson_ldlt(1024); });
}

/// Kernels that no row above times alone, on data in the first-level cache, and the peak.
void add_kernels() {
  constexpr std::size_t n = 1024;
  constexpr std::size_t calls = 20'000;
  const auto repeated = [](const std::function<void()>& call) {
    const Stopwatch watch;
    for (std::size_t k = 0; k < calls; ++k) call();
    return Timed{watch.seconds()};
  };
  const std::vector<double> u = Waves{n + 4, 0, 20, 0}.initial();
  add("kernel/weno5", n * calls, [=] {
    std::vector<double> faces(n);
    return repeated([&] { kernels::weno5_faces({}, u, {}, faces); });
  });
  add("kernel/norms", n * calls, [=] {
    const std::vector<double> weights(n, 1.0 / n);
    const std::vector<double> shape(u.rbegin(), u.rend());
    return repeated([&] { kernels::error_norms(std::span(u).first(n), weights, shape, 0.9); });
  });
  constexpr std::size_t operations = 2'000'000'000;
  add("kernel/peak", operations, [] { return baselines::multiply_adds(operations); });
}

}  // namespace

int main(int argc, char** argv) try {
  benchmark::Initialize(&argc, argv);
  if (benchmark::ReportUnrecognizedArguments(argc, argv)) return 2;
  benchmark::AddCustomContext("simd", hwy::TargetName(hwy::SupportedAndGeneratedTargets().front()));
  add_marches();
  add_tridiagonal();
  add_poisson();
  add_kernels();
  return benchmark::RunSpecifiedBenchmarks() > 0 ? 0 : 2;
} catch (const std::exception& error) {
  std::fprintf(stderr, "error: %s\n", error.what());
  return 2;
}
