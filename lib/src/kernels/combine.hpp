#pragma once

#include <cstdint>
#include <initializer_list>
#include <span>

namespace fdverify::kernels {

enum class Write : std::uint8_t { assign, add };

struct Scaled {
  double factor = 0;
  std::span<const double> values{};
};

/// out[i] = the sum of factor*values[i]. `out` may be the very array of any of the terms.
void combine(std::span<const Scaled> terms, std::span<double> out);

inline void combine(std::initializer_list<Scaled> terms, std::span<double> out) {
  combine(std::span<const Scaled>(terms.begin(), terms.size()), out);
}

/// out[i] = scale*(u[i + 1] - u[i]). Unlike a stencil's fused products, it gives exactly 0 for a
/// constant.
void scaled_differences(double scale, std::span<const double> u, std::span<double> out);

enum class Arithmetic : std::uint8_t { add, subtract, multiply, divide };

/// An array, or where there is none, one value for every element.
struct Operand {
  const double* array = nullptr;
  double value = 0;
};

/// out[i] = a[i] op b[i], rounded just as in scalar code. `out` may be either array.
void elementwise(Arithmetic op, Operand a, Operand b, std::span<double> out);

/// out[i] = (or +=) the sum of weights[k]*u[i + k], so `u` starts at the leftmost neighbour of the
/// first node. It must not overlap `out`.
void apply_stencil(std::span<const double> weights, std::span<const double> u,
                   std::span<double> out, Write write = Write::assign);

/// The same with weights that vary: node i gives u[i + k] the weight weights[k*out.size() + i].
void apply_variable_stencil(std::span<const double> weights, std::span<const double> u,
                            std::span<double> out, Write write = Write::assign);

}  // namespace fdverify::kernels
