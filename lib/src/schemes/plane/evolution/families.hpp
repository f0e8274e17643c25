#pragma once

#include <fmt/core.h>

#include <string>

#include "fdverify/internal/schemes.hpp"
#include "schemes/plane/space/objections.hpp"

// What the schemes of one family of 2D equations share. Their stability claims are for equal
// coefficients in x and y.

namespace fdverify::plane {

struct Family {
  const char* name = "";
  const char* model = "";
  bool (*takes)(const PdeTerm&) = nullptr;  ///< null for every term
};

inline constexpr Family heat_2d{"heat-2d", "u_t = a*u_xx + b*u_yy",
                                [](const PdeTerm& term) { return term.order() != 1; }};
inline constexpr Family advection_2d{"advection-2d", "u_t + a*u_x + b*u_y = 0",
                                     [](const PdeTerm& term) { return term.order() != 2; }};
inline constexpr Family convection_2d{"convection-diffusion-2d",
                                      "u_t + a*u_x + b*u_y = mu*u_xx + nu*u_yy"};

inline Scheme of_family(const Family& family, Scheme scheme) {
  scheme.family = family.name;
  scheme.model = family.model;
  scheme.objection = [&family](const Problem& p) { return objection(p, {.takes = family.takes}); };
  return scheme;
}

// The pieces of their formulas, at a time level such as "n+1".

/// along_x*u_xx + along_y*u_yy
inline std::string diffusion_text(const char* along_x, const char* along_y, const char* level) {
  return fmt::format(
      "({0}*(u[i-1,j,{2}] - 2*u[i,j,{2}] + u[i+1,j,{2}]) + "
      "{1}*(u[i,j-1,{2}] - 2*u[i,j,{2}] + u[i,j+1,{2}]))/h^2",
      along_x, along_y, level);
}

/// a*u_x + b*u_y
inline std::string convection_text(const char* level) {
  return fmt::format("(a*(u[i+1,j,{0}] - u[i-1,j,{0}]) + b*(u[i,j+1,{0}] - u[i,j-1,{0}]))/(2*h)",
                     level);
}

inline constexpr const char* forward_step_text = "(u[i,j,n+1] - u[i,j,n])/dt";

}  // namespace fdverify::plane
