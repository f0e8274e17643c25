#pragma once

#include <cstdint>
#include <initializer_list>
#include <optional>
#include <string>
#include <vector>

#include "fdverify/problem.hpp"
#include "schemes/core/objections.hpp"

namespace fdverify::classical {

/// The kinds of term that a scheme may or may not have.
enum class TermKind : std::uint8_t { convection, burgers, diffusion, reaction, other };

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

  /// Each term but u_t and the source, as the user wrote it.
  std::vector<std::pair<TermKind, std::string>> terms{};
  bool has_rate = false;  ///< u_t occurs
};

/// The problem must pass shape_objection.
Transport read_transport(const Problem& problem);

/// Why the problem is not one equation in x with one condition at each end, or nothing.
std::optional<Objection> shape_objection(const Problem& problem);

/// Why a scheme for u_t and these kinds of term cannot solve the problem, or nothing.
std::optional<Objection> transport_objection(const Problem& problem,
                                             std::initializer_list<TermKind> kinds);

/// Whether it is zero everywhere, by its form or by the values of its parameters.
bool vanishes(const Expr& e);

}  // namespace fdverify::classical
