#include "schemes/registry/method_of_lines.hpp"

#include <algorithm>

#include "fdverify/error.hpp"
#include "fdverify/internal/text.hpp"
#include "schemes/lines/assembly/method_of_lines.hpp"
#include "schemes/lines/space/line_operator.hpp"
#include "schemes/lines/time/integrator.hpp"
#include "schemes/plane/evolution/line_by_line.hpp"

namespace fdverify {
namespace {

/// The space's options, with any that its spelling settles ("muscl-mc") narrowed to that choice.
std::vector<SchemeOption> options_as_spelt(const Space& space, const std::string& spelling) {
  std::vector<SchemeOption> options = space.options;
  for (SchemeOption& option : options) {
    const auto named = std::ranges::find_if(option.choices, [&](const std::string& choice) {
      return lower_case(spelling) == space.name + "-" + choice;
    });
    if (named == option.choices.end()) continue;
    option.fallback = *named;
    option.choices = {option.fallback};
  }
  return options;
}

}  // namespace

Scheme method_of_lines(const Method& method) {
  if (method.space.empty()) {
    std::vector<std::string> names;
    for (const Space& space : all_spaces()) names.push_back(space.name);
    throw InputError("a time integrator needs method.space: one of " + join(names),
                     {.key = method.tableau ? "method.tableau" : "method.time"});
  }
  const Space& space = find_space(method.space);
  const Integrator integrator = lines::integrator_of(method);
  const auto flux = method.options.find("flux");
  const bool flux_given = flux != method.options.end() && plain_name(flux->second) != "godunov";
  return {.name = space.name + " with " + integrator.name,
          .family = "method-of-lines",
          .summary = space.summary + "; " + integrator.summary,
          .frozen = !space.linear(),
          .time_order = integrator.order,
          .space_order = space.order,
          .options = options_as_spelt(space, method.space),
          .objection = lines::objection_by([&space, flux_given](const Problem& problem) {
            if (problem.dimension() == 2) return plane::check_lines(space, problem, flux_given);
            lines::check_space(space, problem, lines::read_balances(problem));
            if (flux_given) lines::require_conservation_form(problem);
          }),
          .start = [&space, integrator](const Problem& problem, const Resolution& resolution,
                                        const Method& chosen) {
            if (problem.dimension() == 2) {
              return plane::start_lines(problem, resolution, space, integrator, chosen.options);
            }
            return lines::start_lines(problem, resolution, space, integrator, chosen.options);
          }};
}

}  // namespace fdverify
