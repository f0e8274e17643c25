#include <cmath>
#include <nlohmann/json.hpp>

#include "analysis/amplification.hpp"
#include "present/analysis/formulas.hpp"
#include "present/analysis/present.hpp"

namespace fdverify::analysis {
namespace {

/// It writes any number that is not finite as null.
using Json = nlohmann::ordered_json;

std::string document(const Json& json) {
  return json.dump(2, ' ', false, Json::error_handler_t::replace) + "\n";
}

/// A whole number is written without a point.
Json plain(std::optional<double> value) {
  if (!value) return nullptr;
  const bool whole = *value == std::floor(*value) && std::abs(*value) < 1e15;
  return whole ? Json(static_cast<std::int64_t>(*value)) : Json(*value);
}

template <class Items, class Convert>
Json list_of(const Items& items, Convert convert) {
  Json list = Json::array();
  for (const auto& item : items) list.push_back(convert(item));
  return list;
}

Json values_json(const Values& values) {
  Json json = Json::object();
  for (const auto& [name, value] : values) json[name] = plain(value);
  return json;
}

Json orders_json(const Orders& orders) {
  return {{"time", plain(orders.time)}, {"space", plain(orders.space)}};
}

Json terms_json(const std::vector<DerivativeText>& terms) {
  return list_of(terms, [](const DerivativeText& term) {
    return Json{{"derivative", term.derivative}, {"coefficient", term.coefficient}};
  });
}

Json ranges_json(const Ranges& ranges) {
  return {{"kind", to_string(kind_of(ranges))},
          {"limit", plain(upper_limit(ranges))},
          {"intervals", list_of(ranges, [](const StepRange& range) {
             return Json::array({plain(range.lowest), plain(range.highest)});
           })}};
}

Json stability_json(const SchemeAnalysis& found) {
  const StepAnalysis& d = *found.step;
  Json json{{"kind", nullptr}, {"number", d.grid.number.name()}};
  json.update(ranges_json(d.stable));
  if (upper_limit(d.stable)) json["limit_included"] = d.stable[0].highest_included;
  json["text"] = stable_text(d.stable, d.grid.number.name());
  json["definition"] = number_definition(found);
  json["h"] = plain(d.h);
  json["largest_dt"] = plain(d.largest_dt());
  if (!d.region) return json;
  Json rows = Json::array();
  for (std::size_t k = 0; k < d.region->r.size(); ++k) {
    rows.push_back(
        {{"courant", d.region->courant[k]}, {"r", ranges_json(d.region->r[k])["intervals"]}});
  }
  json["region"] = {{"inequalities", d.region->inequalities}, {"samples", rows}};
  return json;
}

Json boundary_json(const StepAnalysis& d) {
  return {{"n", d.boundary->n},
          {"lowers_limit", d.boundary_lowers_limit()},
          {"von_neumann", ranges_json(d.von_neumann)},
          {"eigenvalues", ranges_json(d.boundary->stable)},
          {"samples", list_of(d.boundary->samples, [](const BoundaryEffect::Spectrum& sample) {
             return Json{{"number", sample.number},
                         {"spectral_radius", sample.spectral_radius},
                         {"largest_power", sample.largest_power}};
           })}};
}

void add_step(const SchemeAnalysis& found, Json& json) {
  const StepAnalysis& d = *found.step;
  json["modified_equation"] = {{"text", modified_text(found)},
                               {"terms", terms_json(terms_of(found.accuracy.modified, found))}};
  json["amplification"] = amplification_text(found.scheme);
  json["stability"] = stability_json(found);
  json["monotone"] = ranges_json(d.monotone);
  json["cfl_limit"] = plain(d.cfl);
  json["at"] = {
      {"number", plain(d.number)},
      {"stable", within(d.stable, d.number)},
      {"modes", list_of(d.modes,
                        [](const ModeResponse& mode) {
                          return Json{{"theta", mode.theta},
                                      {"modulus", std::abs(mode.factor)},
                                      {"exact_modulus", mode.exact_modulus},
                                      {"speed_ratio", mode.speed_ratio}};
                        })},
      {"error_spread", list_of(d.spread, [](const auto& row) { return list_of(row, plain); })}};
  if (d.boundary) json["boundary"] = boundary_json(d);
  if (!d.measurement) return;
  const MeasuredLimit& limit = d.measurement->limit;
  json["measured"] = {{"agrees", d.measurement->agrees == true},
                      {"amplification_difference", plain(d.measurement->factor_difference)},
                      {"kind", limit.kind ? Json(to_string(*limit.kind)) : Json()},
                      {"limit", limit.highest ? Json(limit.highest->number) : Json()}};
}

}  // namespace

std::string as_json(const SchemeAnalysis& found) {
  const Accuracy& accuracy = found.accuracy;
  Json json{{"method", found.method},
            {"equation", found.equation},
            {"parameters", values_json(found.parameters)},
            {"consistent", accuracy.consistent},
            {"order", orders_json(accuracy.orders)},
            {"stability", nullptr},
            {"frozen", !found.scheme.frozen.empty()}};
  if (accuracy.consistent) {
    const std::string condition = condition_text(found);
    json["consistency_condition"] = condition.empty() ? Json() : Json(condition);
    if (accuracy.other_orders) {
      json[found.scheme.steady() ? "order_without_source" : "order_with_source"] =
          orders_json(*accuracy.other_orders);
    }
    json["truncation_error"] = terms_json(terms_of(accuracy.truncation, found));
  } else {
    json["message"] = inconsistency_text(found);
  }
  if (found.step) add_step(found, json);
  json["notes"] = found.notes;
  return document(json);
}

std::string as_json(const ExactStencil& stencil) {
  return document({{"derivative", stencil.derivative},
                   {"points", list_of(stencil.points,
                                      [](const std::vector<std::string>& point) {
                                        return point.size() == 1 ? Json(point[0]) : Json(point);
                                      })},
                   {"weights", stencil.weights},
                   {"order", plain(stencil.order)},
                   {"error", terms_json(stencil.error)}});
}

std::string as_json(const Classification& classification) {
  const PointType& at = classification.at_point;
  Json json{{"type", to_string(classification.type)},
            {"variables", classification.variables},
            {"regions", list_of(classification.intervals,
                                [](const TypeInterval& interval) {
                                  return Json{{"type", to_string(interval.type)},
                                              {"name", interval.name},
                                              {"from", plain(interval.from)},
                                              {"to", plain(interval.to)},
                                              {"with", values_json(interval.held)}};
                                })},
            {"at", values_json(classification.point)}};
  for (const auto& [name, range] : classification.resolved) {
    json["examined"][name] = Json::array({plain(range.lo), plain(range.hi)});
  }
  if (!classification.discriminant.empty()) json["discriminant"] = classification.discriminant;
  if (!at.eigenvalues.empty()) json["eigenvalues"] = list_of(at.eigenvalues, plain);
  const auto speed_json = [](const Complex& speed) {
    return speed.imag() == 0 ? plain(speed.real())
                             : Json{{"re", plain(speed.real())}, {"im", plain(speed.imag())}};
  };
  const Json speeds = list_of(at.speeds, [&](const auto& row) { return list_of(row, speed_json); });
  json["speeds"] = speeds.size() == 1 ? speeds[0] : speeds;
  return document(json);
}

}  // namespace fdverify::analysis
