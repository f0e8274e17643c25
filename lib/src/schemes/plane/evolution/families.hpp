#pragma once

#include <string>

#include "schemes/plane/space/objections.hpp"
#include "schemes/scheme.hpp"

// What the schemes of one family of 2D equations share.

namespace fdverify::plane {

struct Family {
  const char* name = "";
  const char* model = "";
  bool (*takes)(const SpaceTerm&) = nullptr;  ///< null for every term
};

inline constexpr Family heat_2d{"heat-2d", "u_t = a*(u_xx + u_yy)",
                                [](const SpaceTerm& term) { return term.order() != 1; }};
inline constexpr Family advection_2d{"advection-2d", "u_t + a*(u_x + u_y) = 0",
                                     [](const SpaceTerm& term) { return term.order() != 2; }};
inline constexpr Family convection_2d{"convection-diffusion-2d",
                                      "u_t + a*(u_x + u_y) = mu*(u_xx + u_yy)"};

inline Scheme of_family(const Family& family, Scheme scheme) {
  scheme.family = family.name;
  scheme.model = family.model;
  scheme.objection = objection_for({.takes = family.takes});
  return scheme;
}

// The pieces of their formulas, at a time level such as "n+1".

inline std::string laplacian_text(const std::string& level) {
  const auto u = [&](const char* at) { return std::string("u[") + at + "," + level + "]"; };
  return "(" + u("i-1,j") + " + " + u("i+1,j") + " + " + u("i,j-1") + " + " + u("i,j+1") + " - 4*" +
         u("i,j") + ")/h^2";
}

inline std::string central_slopes_text(const std::string& level) {
  const auto u = [&](const char* at) { return std::string("u[") + at + "," + level + "]"; };
  return "(" + u("i+1,j") + " - " + u("i-1,j") + " + " + u("i,j+1") + " - " + u("i,j-1") + ")/(2*h)";
}

inline constexpr const char* forward_step_text = "(u[i,j,n+1] - u[i,j,n])/dt";

}  // namespace fdverify::plane
