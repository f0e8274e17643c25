#include <fmt/core.h>

#include "fdverify/error.hpp"
#include "fdverify/internal/schemes.hpp"
#include "fdverify/internal/text.hpp"

namespace fdverify {
namespace {

template <class Entry>
const Entry& find_in_catalogue(const std::vector<Entry>& entries, std::string_view name,
                               const std::string& key, std::string_view what) {
  const std::string wanted = lower_case(name);
  std::vector<std::string> known;
  for (const Entry& entry : entries) {
    if (entry.name == wanted || contains(entry.aliases, wanted)) return entry;
    known.push_back(entry.name);
  }
  throw InputError(fmt::format("unknown {} '{}'; the choices are {}", what, name, join(known)),
                   {.key = key,
                    .text = std::string(name),
                    .length = name.size(),
                    .hint = did_you_mean(wanted, known)});
}

}  // namespace

const std::vector<Space>& all_spaces() {
  static const IntegerDifference second_2{{-1, {1, -2, 1}, 1}};
  static const IntegerDifference second_4{{-2, {-1, 16, -30, 16, -1}, 12}};
  static const IntegerDifference second_6{{-3, {2, -27, 270, -490, 270, -27, 2}, 180}};
  static const IntegerDifference upwind_5{{-3, {-2, 15, -60, 20, 30, -3}, 60}};
  static const SchemeOption flux{
      "flux", {"godunov", "rusanov"}, "godunov", "the flux between two states"};
  static const SchemeOption limiter{
      "limiter", {"minmod", "van-leer", "mc", "superbee"}, "van-leer", "how slopes are limited"};
  static const SchemeOption weights{
      "weights", {"jiang-shu", "z"}, "jiang-shu", "z is more accurate near smooth extrema"};
  static const std::vector<Space> all{
      {.name = "upwind-1",
       .aliases = {"upwind", "upwind1"},
       .summary = "two points, on the side that the flow comes from",
       .kind = SpaceKind::upwind,
       .order = 1,
       .first = {{-1, {-1, 1}, 1}},
       .second = second_2,
       .options = {flux}},
      {.name = "upwind-3",
       .aliases = {"upwind3"},
       .summary = "four points, biased against the flow",
       .kind = SpaceKind::upwind,
       .order = 3,
       .first = {{-2, {1, -6, 3, 2}, 6}},
       .second = second_4},
      {.name = "upwind-5",
       .aliases = {"upwind5"},
       .summary = "six points, biased against the flow",
       .kind = SpaceKind::upwind,
       .order = 5,
       .first = upwind_5,
       .second = second_6},
      {.name = "central-2",
       .aliases = {"central", "central2"},
       .summary = "three centred points",
       .order = 2,
       .first = {{-1, {-1, 0, 1}, 2}},
       .second = second_2},
      {.name = "central-4",
       .aliases = {"central4"},
       .summary = "five centred points",
       .order = 4,
       .first = {{-2, {1, -8, 0, 8, -1}, 12}},
       .second = second_4},
      {.name = "central-6",
       .aliases = {"central6"},
       .summary = "seven centred points",
       .order = 6,
       .first = {{-3, {-1, 9, -45, 0, 45, -9, 1}, 60}},
       .second = second_6},
      {.name = "compact-4",
       .aliases = {"compact", "compact4", "pade-4"},
       .summary = "Padé differences on three points, by a tridiagonal solve",
       .kind = SpaceKind::compact,
       .order = 4,
       .first = {{-1, {-1, 0, 1}, 2}, {-1, {1, 4, 1}, 6}},
       .second = {{-1, {1, -2, 1}, 1}, {-1, {1, 10, 1}, 12}}},
      {.name = "weno5",
       .aliases = {"weno-5", "weno"},
       .summary = "weighted essentially non-oscillatory differences of split fluxes",
       .kind = SpaceKind::weno,
       .order = 5,
       .first = upwind_5,
       .second = second_6,
       .options = {weights}},
      {.name = "muscl",
       .aliases = {"muscl-minmod", "muscl-van-leer", "muscl-mc", "muscl-superbee"},
       .summary = "limited slopes, which never raise the total variation",
       .kind = SpaceKind::muscl,
       .order = 2,
       .first = {{-2, {1, -5, 3, 1}, 4}},
       .second = second_2,
       .options = {limiter, flux}},
  };
  return all;
}

const std::vector<Integrator>& all_integrators() {
  static const Tableau sdirk2{.a = {{"1 - sqrt(2)/2"}, {"sqrt(2)/2", "1 - sqrt(2)/2"}},
                              .b = {"sqrt(2)/2", "1 - sqrt(2)/2"}};
  static const std::vector<Integrator> all{
      {.name = "forward-euler",
       .aliases = {"euler", "explicit-euler"},
       .summary = "explicit, one stage",
       .order = 1,
       .tableau = {.a = {{"0"}}, .b = {"1"}}},
      {.name = "backward-euler",
       .aliases = {"implicit-euler", "bdf1"},
       .summary = "implicit and L-stable",
       .order = 1,
       .tableau = {.a = {{"1"}}, .b = {"1"}}},
      {.name = "trapezoid",
       .aliases = {"trapezoidal", "crank-nicolson"},
       .summary = "implicit and A-stable, but does not damp stiff modes",
       .order = 2,
       .tableau = {.a = {{"0"}, {"1/2", "1/2"}}, .b = {"1/2", "1/2"}}},
      {.name = "heun",
       .aliases = {"rk2", "ssprk2"},
       .summary = "explicit, two stages, strong-stability preserving",
       .order = 2,
       .tableau = {.a = {{"0"}, {"1"}}, .b = {"1/2", "1/2"}}},
      {.name = "ssprk3",
       .aliases = {"rk3", "ssp-rk3"},
       .summary = "explicit, three stages, strong-stability preserving",
       .order = 3,
       .tableau = {.a = {{"0"}, {"1"}, {"1/4", "1/4"}}, .b = {"1/6", "1/6", "2/3"}}},
      {.name = "rk4",
       .summary = "the classical explicit method of four stages",
       .order = 4,
       .tableau = {.a = {{"0"}, {"1/2"}, {"0", "1/2"}, {"0", "0", "1"}},
                   .b = {"1/6", "1/3", "1/3", "1/6"}}},
      {.name = "bdf2",
       .summary = "implicit, two steps, L-stable; sdirk2 takes the first step",
       .order = 2,
       .tableau = sdirk2,
       .alpha = {"3/2", "-2", "1/2"},
       .beta = {"1", "0", "0"}},
      {.name = "sdirk2",
       .aliases = {"sdirk", "sdirk-2"},
       .summary = "implicit, two stages, L-stable",
       .order = 2,
       .tableau = sdirk2},
  };
  return all;
}

const Space& find_space(std::string_view name) {
  return find_in_catalogue(all_spaces(), name, "method.space", "spatial operator");
}

const Integrator& find_integrator(std::string_view name) {
  return find_in_catalogue(all_integrators(), name, "method.time", "time integrator");
}

}  // namespace fdverify
