#include "analysis/properties.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace fdverify::analysis {
namespace {

/// What a Fourier sum leaves of an exact zero, relative to the largest value.
constexpr double transform_noise = 1e-13;

/// The weights on a periodic grid whose transforms are the given functions of the mode.
/// result[k][i + size*j] belongs to function k and the offset (i, j).
std::vector<std::vector<double>> kernels_of(
    const std::function<std::vector<Complex>(const Angles&)>& transforms, std::size_t size,
    std::size_t dimension) {
  const std::size_t rows = dimension == 2 ? size : 1;
  const double step = 2 * std::numbers::pi / static_cast<double>(size);
  std::vector<std::vector<Complex>> modes;
  for (std::size_t j = 0; j < rows; ++j) {
    for (std::size_t i = 0; i < size; ++i) {
      modes.push_back(transforms({step * static_cast<double>(i), step * static_cast<double>(j)}));
    }
  }
  std::vector<Complex> turn(size);
  for (std::size_t i = 0; i < size; ++i) turn[i] = std::polar(1.0, step * static_cast<double>(i));

  std::vector<std::vector<double>> kernels(modes[0].size());
  for (std::size_t k = 0; k < kernels.size(); ++k) {
    std::vector<Complex> along_x(modes.size());
    for (std::size_t at = 0; at < modes.size(); ++at) {
      const std::size_t i = at % size;
      for (std::size_t m = 0; m < size; ++m)
        along_x[at] += modes[at - i + m][k] * turn[i * m % size];
    }
    double largest = 0;
    for (std::size_t at = 0; at < modes.size(); ++at) {
      Complex sum;
      for (std::size_t m = 0; m < rows; ++m) {
        sum += along_x[at % size + size * m] * turn[at / size * m % size];
      }
      kernels[k].push_back(sum.real() / static_cast<double>(modes.size()));
      largest = std::max(largest, std::abs(kernels[k].back()));
    }
    for (double& w : kernels[k]) w = std::abs(w) <= transform_noise * largest ? 0 : w;
  }
  return kernels;
}

/// The number of points that the stencil spans along its wider axis, less one.
std::size_t stencil_span(const Polynomial& update) {
  double span = 0;
  for (const std::size_t shift : {slot::shift_x, slot::shift_y}) {
    span = std::max(span, highest_power(update, shift) - lowest_power(update, shift));
  }
  return static_cast<std::size_t>(span);
}

bool is_explicit(const Polynomial& update) {
  return stencil_span(by_power(update, slot::shift_t).rbegin()->second) == 0;
}

}  // namespace

std::vector<ModeResponse> mode_responses(const SchemeOnGrid& scheme, double number, int count) {
  constexpr int substeps = 8;  // small moves in theta keep to one root and one branch of its phase
  const FourierSymbol symbol = scheme.at(number);
  const double dt = scheme.number.dt(number, scheme.h);
  std::vector<ModeResponse> responses;
  Complex factor = 1;
  Complex trend;
  double phase = 0;
  for (int k = 1; k <= count * substeps; ++k) {
    const double theta = std::numbers::pi * k / (count * substeps);
    const Angles mode{theta, scheme.dimension == 2 ? theta : 0};
    const std::vector<Complex> rates =
        exact_rates(scheme.equation, {mode[0] / scheme.h, mode[1] / scheme.h});
    const Complex exponent =
        dt * *std::min_element(rates.begin(), rates.end(), [](Complex a, Complex b) {
          return a.imag() - a.real() < b.imag() - b.real();
        });
    const Complex expected = k == 1 ? std::exp(exponent) : factor + trend;
    std::vector<Complex> roots = symbol.roots(mode);
    const auto nearest = std::min_element(roots.begin(), roots.end(), [&](Complex a, Complex b) {
      return std::abs(a - expected) < std::abs(b - expected);
    });
    if (std::abs(*nearest) > transform_noise) {
      phase += std::remainder(std::arg(*nearest) - phase, 2 * std::numbers::pi);
    }
    trend = k == 1 ? 0 : *nearest - factor;
    factor = *nearest;
    roots.erase(nearest);
    if (k % substeps != 0) continue;
    const bool travels =
        std::abs(exponent.imag()) > 1e-9 * std::abs(exponent) && std::abs(factor) > transform_noise;
    responses.push_back({theta, factor, roots, std::exp(exponent.real()),
                         travels ? phase / exponent.imag() : std::nan("")});
  }
  return responses;
}

// A rate lambda of the equation moves by added/(order*lambda^(order - 1)).
int long_wave_growth(const Polynomial& added, const SchemeOnGrid& scheme, double number) {
  constexpr double cancelled = 1e-9;  // of the terms' sizes
  const double order = highest_power(scheme.equation, slot::d_t);
  const Polynomial principal = terms_where(scheme.equation, [&](const Powers& p) {
    return p[slot::d_x] + p[slot::d_y] + p[slot::d_t] == order;
  });
  int sign = 0;
  for (const Angles& k : {Angles{1, 0}, {0, 1}, {1, 1}, {1, -1}}) {
    for (const Complex& rate : exact_rates(principal, k)) {
      double growth = 0;
      double size = 0;
      for (const auto& [p, c] : added.terms()) {
        Complex term = c.value() * std::pow(scheme.number.dt(number, 1), p[slot::dt]);
        for (int m = 0; m < static_cast<int>(p[slot::d_x]); ++m) term *= Complex(0, k[0]);
        for (int m = 0; m < static_cast<int>(p[slot::d_y]); ++m) term *= Complex(0, k[1]);
        for (int m = 0; m < static_cast<int>(p[slot::d_t]); ++m) term *= rate;
        for (int m = 1; m < static_cast<int>(order); ++m) term *= std::conj(rate);
        growth += term.real();
        size += std::abs(term);
      }
      if (growth > cancelled * size) return 1;
      if (growth < -cancelled * size) sign = -1;
    }
  }
  return sign;
}

Ranges monotone_ranges(const SchemeOnGrid& scheme) {
  // An implicit scheme's weights never end, but the negative ones lie near the middle.
  const std::size_t implicit_size = scheme.dimension == 1 ? 96 : 24;
  const std::size_t size =
      stencil_span(scheme.update) + (is_explicit(scheme.update) ? 1 : implicit_size);
  const auto monotone = [&](double number) {
    const FourierSymbol symbol = scheme.at(number);
    const auto weights = [&](const Angles& theta) {
      std::vector<Complex> c = symbol.coefficients(theta);
      const Complex newest = c.back();
      c.pop_back();
      for (Complex& value : c) value /= -newest;
      return c;
    };
    for (const std::vector<double>& kernel : kernels_of(weights, size, scheme.dimension)) {
      if (!std::all_of(kernel.begin(), kernel.end(), [](double w) { return w >= 0; })) return false;
    }
    return true;
  };
  // Further out, a negative weight that is a high power of the number would be lost in the noise.
  return ranges_where(monotone, 50, 16);
}

std::optional<double> cfl_bound(const SchemeOnGrid& scheme) {
  if (scheme.number.power != 1) return {};
  if (!is_explicit(scheme.update)) return unbounded;
  const double newest = highest_power(scheme.update, slot::shift_t);
  const Powers centre = coefficient(scheme.update, slot::shift_t, newest).terms().begin()->first;
  const double order = highest_power(scheme.equation, slot::d_t);
  const Polynomial principal = terms_where(scheme.equation, [&](const Powers& p) {
    return p[slot::d_x] + p[slot::d_y] + p[slot::d_t] == order;
  });
  // One convex set holds another if it reaches as far in every direction. The faces of the
  // stencil's hull have normals with small whole components.
  const int widest = std::max(1, static_cast<int>(stencil_span(scheme.update)));
  const int widest_y = scheme.dimension == 2 ? widest : 0;
  double bound = unbounded;
  for (int p = -widest; p <= widest; ++p) {
    for (int q = -widest_y; q <= widest_y; ++q) {
      double reach = 0;
      for (const auto& [at, c] : scheme.update.terms()) {
        if (at[slot::shift_t] == newest) continue;
        const double along = 1.0 * p * (at[slot::shift_x] - centre[slot::shift_x]) +
                             1.0 * q * (at[slot::shift_y] - centre[slot::shift_y]);
        reach = std::max(reach, along / (newest - at[slot::shift_t]));
      }
      for (const Complex& rate : exact_rates(principal, {1.0 * p, 1.0 * q})) {
        const double speed = rate.imag() / scheme.number.coefficient;
        if (speed > 1e-9) bound = std::min(bound, reach / speed);
      }
    }
  }
  return to_digits(bound, 9);
}

std::vector<std::vector<double>> error_spread(const SchemeOnGrid& scheme, double number, int steps,
                                              int reach) {
  const FourierSymbol symbol = scheme.at(number);
  const auto history = [&](const Angles& theta) {
    const std::vector<Complex> c = symbol.coefficients(theta);
    const std::size_t levels = symbol.levels();
    std::vector<Complex> values{1};
    for (int step = 0; step < steps; ++step) {
      Complex next;
      for (std::size_t back = 1; back <= std::min(levels, values.size()); ++back) {
        next -= c[levels - back] * values[values.size() - back];
      }
      values.push_back(next / c[levels]);
    }
    return values;
  };
  // Wide enough that nothing comes round from the other side.
  const std::size_t tail = is_explicit(scheme.update) ? 1 : scheme.dimension == 1 ? 512 : 64;
  const std::size_t size = stencil_span(scheme.update) * static_cast<std::size_t>(steps) + tail +
                           2 * static_cast<std::size_t>(reach);
  std::vector<std::vector<double>> rows;
  for (const std::vector<double>& kernel : kernels_of(history, size, scheme.dimension)) {
    std::vector<double>& row = rows.emplace_back();
    for (int j = -reach; j <= reach; ++j) {
      const auto at = static_cast<std::size_t>(j < 0 ? static_cast<int>(size) + j : j);
      row.push_back(to_digits(kernel[at], 10));
    }
  }
  return rows;
}

}  // namespace fdverify::analysis
