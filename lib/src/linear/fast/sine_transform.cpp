// The Fourier transform of length 2n of a + i*b, with both extended as odd sequences, is
// 2*S(b) - 2i*S(a): two sine transforms for each lane.
//
// If 2n has a large prime factor, Bluestein's identity 2*m*k = m^2 + k^2 - (k - m)^2 turns that
// transform into a convolution with the chirp exp(i*pi*m^2/(2n)), at any length from 3n up.

#include "linear/fast/sine_transform.hpp"

#include <algorithm>
#include <array>
#include <numbers>

#include "fdverify/internal/norms.hpp"
#include "fdverify/internal/parallel.hpp"

namespace fdverify {
namespace {

using Complex = std::complex<double>;

// Empty if the length has a prime factor above the limit.
std::vector<std::size_t> find_radices(std::size_t length, std::size_t limit) {
  std::vector<std::size_t> radices;
  for (; length % 4 == 0; length /= 4) radices.push_back(4);
  for (std::size_t p = 2; p <= limit; ++p) {
    for (; length % p == 0; length /= p) radices.push_back(p);
  }
  return length == 1 ? radices : std::vector<std::size_t>{};
}

Complex root_of_unity(std::size_t m, std::size_t length) {
  return std::polar(
      1.0, -2 * std::numbers::pi * static_cast<double>(m % length) / static_cast<double>(length));
}

FourierPlan make_plan(std::size_t length) {
  FourierPlan plan{.radices = find_radices(length, largest_radix)};
  for (std::size_t m = 0; m < length; ++m) {
    plan.roots.push_back(root_of_unity(m, length));
    std::size_t position = 0;  // the digits of m, reversed
    std::size_t rest = m;
    for (const std::size_t p : plan.radices) {
      position = position * p + rest % p;
      rest /= p;
    }
    plan.position.push_back(position);
  }
  return plan;
}

void multiply_point(const double* from, Complex factor, double* to) {
  for (std::size_t lane = 0; lane < fourier_lanes; ++lane) {
    const double re = from[lane], im = from[lane + fourier_lanes];
    to[lane] = re * factor.real() - im * factor.imag();
    to[lane + fourier_lanes] = re * factor.imag() + im * factor.real();
  }
}

}  // namespace

SineTransform::SineTransform(std::size_t n) : n_(n) {
  if (!find_radices(2 * n, largest_radix).empty()) {
    plan_ = make_plan(2 * n);
    return;
  }
  std::size_t length = 3 * n;
  while (length % 16 != 0 || find_radices(length, 5).empty()) ++length;
  plan_ = make_plan(length);

  kernels::AlignedVector batch(length * fourier_point);
  for (std::size_t m = 0; m < 2 * n; ++m) {
    chirp_.push_back(root_of_unity(m * m, 4 * n));
    for (const std::size_t at : {m, m < n ? (length - m) % length : m}) {
      batch[at * fourier_point] = chirp_[m].real();
      batch[at * fourier_point + fourier_lanes] = -chirp_[m].imag();
    }
  }
  fourier_transform(plan_, batch.data());
  for (const std::size_t at : plan_.position) {
    filter_.push_back(
        Complex(batch[at * fourier_point], batch[at * fourier_point + fourier_lanes]) /
        static_cast<double>(length));
  }
}

void SineTransform::apply(std::span<double> rows) const {
  constexpr std::size_t least_values_in_a_task = 1 << 15;
  const std::size_t batch_size = fourier_point * (n_ + 1);
  const std::size_t batches = (rows.size() + batch_size - 1) / batch_size;
  const std::size_t tasks =
      std::clamp<std::size_t>(rows.size() / least_values_in_a_task, 1, available_jobs());
  parallel_for(tasks, [&](std::size_t task) {
    kernels::AlignedVector batch(plan_.length() * fourier_point * (chirp_.empty() ? 1 : 2));
    for (std::size_t b = batches * task / tasks; b < batches * (task + 1) / tasks; ++b) {
      const std::span<double> rest = rows.subspan(b * batch_size);
      transform_batch(rest.first(std::min(batch_size, rest.size())), batch.data());
    }
  });
}

void SineTransform::transform_batch(std::span<double> rows, double* batch) const {
  // A short batch repeats its last row, which keeps the loops below at a fixed length.
  std::array<double*, fourier_point> row{};
  for (std::size_t r = 0; r < fourier_point; ++r) {
    row[r] = &rows[std::min(r * (n_ + 1), rows.size() - (n_ + 1))];
  }
  const std::size_t length = plan_.length();
  std::fill_n(batch, fourier_point, 0.0);
  std::fill_n(batch + n_ * fourier_point, (length - 2 * n_ + 1) * fourier_point, 0.0);
  for (std::size_t m = 1; m < n_; ++m) {
    double* point = batch + m * fourier_point;
    double* mirror = batch + (length - m) * fourier_point;
    for (std::size_t r = 0; r < fourier_point; ++r) point[r] = row[r][m];
    for (std::size_t r = 0; r < fourier_point; ++r) mirror[r] = -point[r];
  }

  if (chirp_.empty()) {
    fourier_transform(plan_, batch);
  } else {
    convolve(batch);
  }

  for (std::size_t k = 1; k < n_; ++k) {
    const double* point = batch + (chirp_.empty() ? plan_.position[k] : k) * fourier_point;
    for (std::size_t lane = 0; lane < fourier_lanes; ++lane) {
      row[lane][k] = -0.5 * point[lane + fourier_lanes];
      row[lane + fourier_lanes][k] = 0.5 * point[lane];
    }
  }
}

// Leaves the frequencies 1 ... n - 1 in order. The second half of the batch is scratch space.
void SineTransform::convolve(double* batch) const {
  const std::size_t length = plan_.length();
  const auto point = [&](std::size_t m) { return batch + m * fourier_point; };
  for (std::size_t m = 1; m < n_; ++m) {
    for (const std::size_t at : {m, length - m}) multiply_point(point(at), chirp_[m], point(at));
  }
  fourier_transform(plan_, batch);
  for (std::size_t k = 0; k < length; ++k) {
    multiply_point(point(plan_.position[k]), filter_[k], point(length + k));
  }
  fourier_transform(plan_, point(length));  // read backwards, it is the inverse
  for (std::size_t k = 1; k < n_; ++k) {
    multiply_point(point(length + plan_.position[length - k]), chirp_[k], point(k));
  }
}

}  // namespace fdverify
