#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "schemes/core/scheme.hpp"

// What method.space and method.time may name. The steppers, the stability analysis and the
// listings all read these tables, so they cannot disagree.

namespace fdverify {

/// The sum of weights[k]*v[j + first + k], over the divisor.
struct IntegerStencil {
  int first = 0;
  std::vector<int> weights{1};
  int divisor = 1;
};

/// left(derivative of u) = right(u)/h^m for the m-th derivative. Only a compact difference has a
/// left side other than the identity.
struct Difference {
  IntegerStencil right{};
  IntegerStencil left{};
};

enum class SpaceKind : std::uint8_t { central, compact, upwind, weno, muscl };

struct Space {
  std::string name{};
  std::vector<std::string> aliases{};
  std::string summary{};
  SpaceKind kind = SpaceKind::central;
  int order = 0;  ///< of the first derivative
  /// For a positive speed; a negative one mirrors it. For weno5 and muscl, the linear difference
  /// that they approach on smooth monotone data.
  Difference first{};
  Difference second{};  ///< centred, and of the order rounded up to an even number
  std::vector<SchemeOption> options{};

  [[nodiscard]] bool linear() const { return kind != SpaceKind::weno && kind != SpaceKind::muscl; }
};

/// A Runge-Kutta method, or else the linear multistep method
/// sum alpha[k]*u[n+1-k] = dt*sum beta[k]*F[n+1-k], which `tableau` then starts.
struct Integrator {
  std::string name{};
  std::vector<std::string> aliases{};
  std::string summary{};
  int order = 0;
  Tableau tableau{};  ///< c is left empty, for the row sums
  std::vector<std::string> alpha{};
  std::vector<std::string> beta{};

  [[nodiscard]] bool multistep() const { return !alpha.empty(); }
};

const std::vector<Space>& all_spaces();
const std::vector<Integrator>& all_integrators();

/// By name or alias, in any case. Throws InputError, with the key and the nearest known name.
const Space& find_space(std::string_view name);
const Integrator& find_integrator(std::string_view name);

}  // namespace fdverify
