#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "problem/pde.hpp"
#include "schemes/core/objections.hpp"

namespace fdverify::classical {

/// What a term of a Transport stands for. A scheme takes some of these.
enum class Process : std::uint8_t { convection, burgers, diffusion, reaction, other };

/// A scalar equation in x and t, however it was arranged, as
///
///   u_t + speed*u_x + burgers*u*u_x = outer*(inner*u_x)_x + reaction*u + source.
///
/// The coefficients are expressions in x and t.
struct Transport {
  Expr speed{};
  Expr burgers{};
  bool conservative = false;  ///< the Burgers term was written as dx(u^2/2)
  Expr outer{};
  Expr inner{1.0};
  Expr reaction{};
  Expr source{};

  /// Each term but u_t and the source, as it was written.
  std::vector<std::pair<Process, std::string>> terms{};
  bool has_rate = false;  ///< u_t occurs
};

/// The problem must pass scalar_1d_objection.
Transport read_transport(const Problem& problem);

/// Why the problem is not one equation in x with one condition at each end, or nothing.
std::optional<Objection> scalar_1d_objection(const Problem& problem);

/// Why a scheme for u_t and these kinds of term cannot solve the problem, or nothing.
std::optional<Objection> transport_objection(const Problem& problem,
                                             const std::vector<Process>& kinds);

}  // namespace fdverify::classical
