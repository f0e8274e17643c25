#include "schemes/core/objections.hpp"

namespace fdverify {

std::optional<Objection> time_objection(const Problem& problem, bool steady) {
  if (steady == !problem.time) return std::nullopt;
  return steady ? other_class("it is for steady problems, and this one has a time span")
                : Objection("it steps in time, and this problem is steady");
}

std::optional<Objection> system_objection(const Problem& problem) {
  if (problem.equations.size() == 1 && problem.unknowns.size() == 1) return std::nullopt;
  return "it solves one equation, not a system";
}

std::optional<Objection> objection_to(const Scheme& scheme, const Problem& problem) {
  if (scheme.objection) {
    if (auto objection = scheme.objection(problem)) return objection;
  }
  return time_objection(problem, !scheme.start);
}

}  // namespace fdverify
