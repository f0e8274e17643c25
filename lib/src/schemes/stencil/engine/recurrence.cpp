#include "schemes/stencil/engine/recurrence.hpp"

#include <algorithm>
#include <cmath>
#include <complex>
#include <numbers>

namespace fdverify::classical {
namespace {

bool is_new(const Weight& weight) { return weight.time == 1; }

bool is_nothing(const Weight& weight) {
  return std::ranges::all_of(weight.values, [](double w) { return w == 0; });
}

/// How often the new level's symbol goes round the origin. Between walls, a band matrix is well
/// conditioned only if it does not (Gohberg and Krein).
int winding_number(const std::vector<Weight>& terms, std::size_t j) {
  constexpr int samples = 256;
  const auto symbol = [&](int sample) {
    const double theta = 2 * std::numbers::pi * (sample + 0.5) / samples;
    std::complex<double> sum;
    for (const Weight& term : terms) {
      if (is_new(term)) sum += term.at(j) * std::polar(1.0, term.space * theta);
    }
    return sum;
  };
  double angle = 0;
  for (int k = 0; k < samples; ++k) angle += std::arg(symbol(k + 1) * std::conj(symbol(k)));
  return std::isfinite(angle) ? static_cast<int>(std::lround(angle / (2 * std::numbers::pi))) : 0;
}

/// values[j] becomes values[j - by]. Past a wall the last value is repeated.
void move_right(std::vector<double>& values, int by, bool periodic) {
  const auto n = static_cast<std::ptrdiff_t>(values.size());
  if (n <= std::abs(by)) return;
  std::rotate(values.begin(), values.begin() + (n - by) % n, values.end());
  if (periodic) return;
  if (by > 0) std::fill_n(values.begin(), by, *(values.begin() + by));
  if (by < 0) std::fill_n(values.end() + by, -by, *(values.end() + by - 1));
}

}  // namespace

double centre_time(const std::vector<Weight>& source, std::size_t j) {
  double sum = 0;
  double moment = 0;
  for (const Weight& weight : source) {
    sum += weight.at(j);
    moment += weight.at(j) * weight.time;
  }
  return sum == 0 ? 0 : moment / sum;
}

std::size_t reach_of(const std::vector<Weight>& weights) {
  int reach = 0;
  for (const Weight& weight : weights) reach = std::max(reach, std::abs(weight.space));
  return static_cast<std::size_t>(reach);
}

bool is_explicit(const std::vector<Weight>& terms) {
  return std::ranges::count_if(terms, is_new) == 1;
}

void drop_zeros(Recurrence& recurrence) {
  if (recurrence.update) return;
  std::erase_if(recurrence.stencils.terms, is_nothing);
  for (Forcing& source : recurrence.stencils.sources) std::erase_if(source.weights, is_nothing);
}

int pivot_offset(const std::vector<Weight>& terms, const Closing& closing, std::size_t j) {
  std::vector<int> offsets;
  for (const Weight& term : terms) {
    if (is_new(term)) offsets.push_back(term.space);
  }
  if (offsets.empty()) return 0;
  const auto [first, last] = std::minmax_element(offsets.begin(), offsets.end());
  if (*first == *last || !closing.transport) return (*first + *last) / 2;
  return winding_number(terms, j);
}

void normalise(Stencils& stencils, int pivot, const Mesh& mesh, std::vector<double>& largest) {
  std::size_t size = 1;
  for (const Weight& term : stencils.terms) {
    if (is_new(term)) size = std::max(size, term.values.size());
  }
  largest.assign(size, 0.0);
  for (const Weight& term : stencils.terms) {
    for (std::size_t j = 0; is_new(term) && j < size; ++j) {
      if (!(std::abs(term.at(j)) <= std::abs(largest[j]))) largest[j] = term.at(j);
    }
  }
  const auto scale = [&](Weight& weight) {
    if (weight.values.size() < size) weight.values.resize(size, weight.at(0));
    for (std::size_t j = 0; j < weight.values.size(); ++j) {
      weight.values[j] /= largest[size == 1 ? 0 : j];
    }
    weight.space -= pivot;
    if (pivot != 0) move_right(weight.values, pivot, mesh.x().periodic);
  };
  std::ranges::for_each(stencils.terms, scale);
  for (Forcing& source : stencils.sources) std::ranges::for_each(source.weights, scale);
}

}  // namespace fdverify::classical
