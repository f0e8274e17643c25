#include <cassert>

#include "kernels/combine.hpp"
#include "kernels/subnormals.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/combine_simd.cpp"
#include <hwy/foreach_target.h>

#include "kernels/vectors.hpp"

HWY_BEFORE_NAMESPACE();
namespace fdverify::kernels::HWY_NAMESPACE {
namespace {

// Each kind of term gives, for term k at node i, a factor and the value that it multiplies.

struct ScaledTerms {
  std::span<const Scaled> terms;

  template <class D>
  [[nodiscard]] HWY_INLINE hn::Vec<D> factor(D d, std::size_t k, std::size_t /*i*/) const {
    return hn::Set(d, terms[k].factor);
  }
  [[nodiscard]] const double* values(std::size_t k) const { return terms[k].values.data(); }
};

struct ConstantStencil {
  const double* weights;
  const double* u;

  template <class D>
  [[nodiscard]] HWY_INLINE hn::Vec<D> factor(D d, std::size_t k, std::size_t /*i*/) const {
    return hn::Set(d, weights[k]);
  }
  [[nodiscard]] const double* values(std::size_t k) const { return u + k; }
};

struct VariableStencil {
  const double* weights;
  const double* u;
  std::size_t nodes;

  template <class D>
  [[nodiscard]] HWY_INLINE hn::Vec<D> factor(D d, std::size_t k, std::size_t i) const {
    return hn::LoadU(d, weights + k * nodes + i);
  }
  [[nodiscard]] const double* values(std::size_t k) const { return u + k; }
};

/// Sums every term over `vectors` vectors from node i before storing any, so `out` may be a term.
template <std::size_t vectors, class D, class Terms>
HWY_INLINE void sum_block(D d, const Terms& terms, std::size_t count, Write write, double* out,
                          std::size_t i) {
  constexpr std::size_t width = hn::MaxLanes(D());
  std::array<hn::Vec<D>, vectors> sums;
  for (std::size_t v = 0; v < vectors; ++v) {
    sums[v] = write == Write::add ? hn::LoadU(d, out + i + v * width) : hn::Zero(d);
  }
  for (std::size_t k = 0; k < count; ++k) {
    for (std::size_t v = 0; v < vectors; ++v) {
      const std::size_t at = i + v * width;
      sums[v] = hn::MulAdd(terms.factor(d, k, at), hn::LoadU(d, terms.values(k) + at), sums[v]);
    }
  }
  for (std::size_t v = 0; v < vectors; ++v) hn::StoreU(sums[v], d, out + i + v * width);
}

template <class Terms>
HWY_INLINE void sum_terms(const Terms& terms, std::size_t count, Write write,
                          std::span<double> out) {
  const std::size_t n = out.size();
  std::size_t i = 0;
  for (; i + 4 * lanes <= n; i += 4 * lanes) sum_block<4>(wide, terms, count, write, out.data(), i);
  for (; i + lanes <= n; i += lanes) sum_block<1>(wide, terms, count, write, out.data(), i);
  for (; i < n; ++i) sum_block<1>(single, terms, count, write, out.data(), i);
}

void sum_scaled(std::span<const Scaled> terms, std::span<double> out) {
  sum_terms(ScaledTerms{terms}, terms.size(), Write::assign, out);
}

void sum_constant(std::span<const double> weights, const double* u, std::span<double> out,
                  Write write) {
  sum_terms(ConstantStencil{weights.data(), u}, weights.size(), write, out);
}

void sum_variable(std::span<const double> weights, const double* u, std::span<double> out,
                  Write write) {
  sum_terms(VariableStencil{weights.data(), u, out.size()}, weights.size() / out.size(), write,
            out);
}

/// out[i] = at(d, i), for whole vectors and then for single lanes.
template <class At>
HWY_INLINE void fill_with(std::span<double> out, const At& at) {
  std::size_t i = 0;
  for (; i + lanes <= out.size(); i += lanes) hn::StoreU(at(wide, i), wide, &out[i]);
  for (; i < out.size(); ++i) hn::StoreU(at(single, i), single, &out[i]);
}

void fill_differences(double scale, const double* u, std::span<double> out) {
  fill_with(out, [=](auto d, std::size_t i) HWY_ATTR {
    return hn::Mul(hn::Set(d, scale), hn::Sub(hn::LoadU(d, u + i + 1), hn::LoadU(d, u + i)));
  });
}

template <Arithmetic op>
HWY_INLINE void fill_by(Operand a, Operand b, std::span<double> out) {
  fill_with(out, [=](auto d, std::size_t i) HWY_ATTR {
    const auto x = a.array ? hn::LoadU(d, a.array + i) : hn::Set(d, a.value);
    const auto y = b.array ? hn::LoadU(d, b.array + i) : hn::Set(d, b.value);
    if (op == Arithmetic::add) return hn::Add(x, y);
    if (op == Arithmetic::subtract) return hn::Sub(x, y);
    return op == Arithmetic::multiply ? hn::Mul(x, y) : hn::Div(x, y);
  });
}

void fill_elementwise(Arithmetic op, Operand a, Operand b, std::span<double> out) {
  switch (op) {
    case Arithmetic::add:
      return fill_by<Arithmetic::add>(a, b, out);
    case Arithmetic::subtract:
      return fill_by<Arithmetic::subtract>(a, b, out);
    case Arithmetic::multiply:
      return fill_by<Arithmetic::multiply>(a, b, out);
    case Arithmetic::divide:
      return fill_by<Arithmetic::divide>(a, b, out);
  }
}

}  // namespace
}  // namespace fdverify::kernels::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace fdverify::kernels {

HWY_EXPORT(sum_scaled);
HWY_EXPORT(sum_constant);
HWY_EXPORT(sum_variable);
HWY_EXPORT(fill_differences);
HWY_EXPORT(fill_elementwise);

void scaled_differences(double scale, std::span<const double> u, std::span<double> out) {
  assert(u.size() > out.size());
  const FlushSubnormals flush;
  HWY_DYNAMIC_DISPATCH(fill_differences)(scale, u.data(), out);
}

void elementwise(Arithmetic op, Operand a, Operand b, std::span<double> out) {
  HWY_DYNAMIC_DISPATCH(fill_elementwise)(op, a, b, out);
}

void combine(std::span<const Scaled> terms, std::span<double> out) {
  const FlushSubnormals flush;
  HWY_DYNAMIC_DISPATCH(sum_scaled)(terms, out);
}

void apply_stencil(std::span<const double> weights, std::span<const double> u,
                   std::span<double> out, Write write) {
  if (out.empty()) return;
  assert(u.size() + 1 >= out.size() + weights.size());
  const FlushSubnormals flush;
  HWY_DYNAMIC_DISPATCH(sum_constant)(weights, u.data(), out, write);
}

void apply_variable_stencil(std::span<const double> weights, std::span<const double> u,
                            std::span<double> out, Write write) {
  if (out.empty()) return;
  assert(u.size() + 1 >= out.size() + weights.size() / out.size());
  const FlushSubnormals flush;
  HWY_DYNAMIC_DISPATCH(sum_variable)(weights, u.data(), out, write);
}

}  // namespace fdverify::kernels
#endif
