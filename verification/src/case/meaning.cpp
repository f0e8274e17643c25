// What the solver's values stand for, and the part of the box that they cover.
#include <algorithm>
#include <cmath>

#include "case/sections.hpp"
#include "fdverify/internal/evaluation.hpp"
#include "fdverify/internal/posing.hpp"
#include "fdverify/internal/text.hpp"
#include "field/field.hpp"

namespace fdverify {
namespace {

// A comparison is 1 or 0, so products and sums of them are whole numbers.
Expr read_inequality(const Entry& entry, const Problem& problem) {
  constexpr std::size_t samples = 1 << 14;
  Expr inequality = 1;
  for (const Entry& item : entry.items())
    inequality = inequality * item.expression(data_scope(problem));
  if (depends_on(inequality, "t")) entry.fail("the domain must not change with t");
  const Field values = sample(inequality, cell_centres(problem, samples));
  if (std::ranges::any_of(values, [](double v) { return v < 0 || v - std::floor(v) > 0; })) {
    entry.fail("the domain must be an inequality, or \"mesh\"", "such as \"x^2 + y^2 < 1\"");
  }
  if (std::ranges::none_of(values, [](double v) { return v > 0; }))
    entry.fail("the inequality holds nowhere in the box");
  return inequality;
}

}  // namespace

Meaning read_meaning(const Entry& root, const Case& spec) {
  const auto key_in = [&](const char* table, const char* key) {
    const std::optional<Entry> found = root.find(table);
    std::optional<Entry> entry = found ? found->find(key) : std::nullopt;
    if (entry && spec.problem.dimension() == 0)
      entry->fail(entry->key() + " needs a problem with a space coordinate");
    return entry;
  };
  Meaning meaning;
  if (const auto values = key_in("method", "values")) {
    const std::string kind = values->choice({"points", "averages", "elements"});
    meaning.values = kind == "averages"   ? ValueKind::averages
                     : kind == "elements" ? ValueKind::elements
                                          : ValueKind::points;
  }
  if (const auto domain = key_in("problem", "domain")) {
    meaning.domain.is_mesh = domain->is_text() && lower_case(domain->text()) == "mesh";
    if (!meaning.domain.is_mesh) meaning.domain.inequality = read_inequality(*domain, spec.problem);
  }
  return meaning;
}

}  // namespace fdverify
