#include "schemes/lines/systems/system_stepper.hpp"

#include <fmt/core.h>

#include "fdverify/error.hpp"
#include "fdverify/internal/text.hpp"

namespace fdverify::lines {
namespace {

Characteristics characteristics_of(const LinearSystem& system, double x) {
  return characteristics_at(MatrixField(system.a, system.size(), {&x, 1}).at(0), x);
}

SystemStepper::End read_end(const Problem& problem, const LinearSystem& system, std::size_t side) {
  const int inward = side == 0 ? 1 : -1;
  const Characteristics flow =
      characteristics_of(system, side == 0 ? problem.space[0].lo : problem.space[0].hi);
  SystemStepper::End end{.leaving = flow.part(-inward)};
  std::vector<std::string> names;
  for (const Condition& condition : problem.boundary[side]) {
    if (condition.kind == BoundaryKind::outflow) continue;
    names.push_back(problem.unknowns[condition.unknown]);
    if (condition.kind != BoundaryKind::dirichlet) {
      throw InputError(
          fmt::format("it takes no condition on {}_x at the {} end; give values for "
                      "as many unknowns as waves enter, and outflow for the rest",
                      names.back(), side_names[side]));
    }
    end.held.push_back(condition.unknown);
    end.values.emplace_back(condition.value / condition.alpha, std::vector{variable("t")});
  }
  const auto response = flow.response(inward, end.held);
  if (!response) {
    throw InputError(
        fmt::format("values of {} do not settle the waves that enter at the {} end, "
                    "of which there are {}",
                    join(names, " and "), side_names[side], flow.waves(inward).size()));
  }
  end.response = *response;
  return end;
}

/// out[face] = rule(face, the node before, the node after), unknown by unknown.
template <class Rule>
void across_faces(std::size_t n, std::span<const double> u, std::span<double> out, Rule rule) {
  for (std::size_t i = 0; i < u.size() / n; ++i) {
    const double* nodes = &u[i * n];
    double* faces = &out[i * (n + 1)];
    for (std::size_t j = 1; j < n; ++j) faces[j] = rule(j, nodes[j - 1], nodes[j]);
    faces[0] = faces[n] = rule(0, nodes[n - 1], nodes[0]);
  }
}

}  // namespace

void check_hyperbolic_system(const Problem& problem) {
  const LinearSystem system = read_linear_system(problem);
  characteristics_of(system, problem.space[0].lo);
  if (problem.boundary.empty() || problem.periodic(0)) return;
  for (std::size_t side = 0; side < 2; ++side) read_end(problem, system, side);
}

SystemStepper::SystemStepper(const Problem& problem, const Resolution& resolution)
    : system_(read_linear_system(problem)),
      axis_(make_axis(problem, resolution, 0)),
      dt_(resolution.dt),
      time_(*problem.time),
      steps_(resolution.steps),
      u_(initial_values(problem.initial, problem, resolution)) {
  for (std::size_t side = 0; side < 2 && !axis_.periodic; ++side) {
    End& end = ends_.emplace_back(read_end(problem, system_, side));
    for (std::size_t k = 0; k < end.held.size(); ++k) {
      u_[end.held[k] * axis_.size() + axis_.end_node(side)] = end.values[k]({time_.lo});
    }
  }
}

void SystemStepper::face_slopes(std::span<const double> u, std::span<double> slopes) const {
  across_faces(axis_.size(), u, slopes, [&](std::size_t face, double before, double after) {
    return (after - before) / gaps_[face];
  });
}

void SystemStepper::face_means(std::span<const double> u, std::span<double> means) const {
  across_faces(axis_.size(), u, means,
               [](std::size_t, double before, double after) { return (before + after) / 2; });
}

void SystemStepper::close(std::size_t side, double t, double next_t) {
  auto& [leaving, held, values, response] = ends_[side];
  const std::size_t m = system_.size();
  const std::size_t n = axis_.size();
  const std::size_t node = axis_.end_node(side);
  const std::size_t face = side == 0 ? 1 : n - 1;
  for (std::size_t i = 0; i < m; ++i) {
    double rate = forcing_.at(i, node, t, u_);
    for (std::size_t k = 0; k < m; ++k) {
      rate -= leaving(static_cast<Eigen::Index>(i), static_cast<Eigen::Index>(k)) *
              (u_[k * n + face] - u_[k * n + face - 1]) / gaps_[face];
    }
    next_[i * n + node] = u_[i * n + node] + dt_ * rate;
  }
  for (std::size_t k = 0; k < held.size(); ++k) {
    wanted_[k] = values[k]({next_t});
    shortfall_[k] = wanted_[k] - next_[held[k] * n + node];
  }
  for (std::size_t k = 0; const double share : response.reshaped<Eigen::RowMajor>()) {
    next_[k / held.size() * n + node] += share * shortfall_[k % held.size()];
    ++k;
  }
  for (std::size_t k = 0; k < held.size(); ++k) next_[held[k] * n + node] = wanted_[k];
}

void SystemStepper::advance(std::size_t from, std::size_t count) {
  for (std::size_t step = from; step < from + count; ++step) {
    const double t = time_at(time_, steps_, step);
    next_ = u_;
    add_change(t, u_, next_);
    for (std::size_t side = 0; side < ends_.size(); ++side) {
      close(side, t, time_at(time_, steps_, step + 1));
    }
    u_.swap(next_);
  }
}

}  // namespace fdverify::lines
