// Format 1 of results.json. Each record lists its fields once, for writing and for reading. A field
// that a stored file lacks keeps its default, so fields can be added without a new format.
#include "results/json.hpp"

#include <fmt/core.h>

#include <charconv>
#include <cmath>
#include <filesystem>
#include <nlohmann/json.hpp>

#include <cmath>
#include "fdverify/error.hpp"

namespace fdverify {
namespace {

using StoredJson = nlohmann::ordered_json;
constexpr int results_format = 1;

template <class Record, class Visit>
void visit_fields(Record& r, Visit field) {
  using Plain = std::remove_const_t<Record>;
  if constexpr (std::is_same_v<Plain, Errors>) {
    field("max", r.max);
    field("l1", r.l1);
    field("l2", r.l2);
    if (!std::is_const_v<Record> || !std::isnan(r.h1)) field("h1", r.h1);
  } else if constexpr (std::is_same_v<Plain, Level>) {
    field("n", r.n);
    field("h", r.h);
    field("dt", r.dt);
    field("steps", r.steps);
    field("errors", r.errors);
    field("order", r.order);
    field("used", r.used);
    field("note", r.note);
    field("seconds", r.seconds);
  } else if constexpr (std::is_same_v<Plain, Cause>) {
    field("cause", r.cause);
    field("message", r.message);
  } else if constexpr (std::is_same_v<Plain, Check>) {
    field("name", r.name);
    field("verdict", r.verdict);
    field("message", r.message);
  } else if constexpr (std::is_same_v<Plain, UnknownResult>) {
    field("verdict", r.verdict);
    field("order", r.order);
    field("expected_order", r.expected_order);
    field("errors", r.errors);
    field("orders", r.orders);
  } else if constexpr (std::is_same_v<Plain, QuantityResult>) {
    field("verdict", r.verdict);
    field("order", r.order);
    field("expected_order", r.expected_order);
    field("exact", r.exact);
    field("values", r.values);
    field("errors", r.errors);
    field("orders", r.orders);
    field("round_off", r.round_off);
    field("extrapolated", r.extrapolated);
    field("uncertainty", r.uncertainty);
    field("gci", r.gci);
  } else if constexpr (std::is_same_v<Plain, TraceEntry>) {
    field("rule", r.rule);
    field("finding", r.finding);
  } else if constexpr (std::is_same_v<Plain, Location>) {
    field("line", r.line);
    field("column", r.column);
  } else if constexpr (std::is_same_v<Plain, Shard>) {
    field("index", r.index);
    field("count", r.count);
    field("suite", r.suite);
  } else {
    field("name", r.name);
    field("verdict", r.verdict);
    field("message", r.message);
    field("norm", r.norm);
    field("order", r.order);
    field("expected_order", r.expected_order);
    field("fitted_order", r.fitted_order);
    field("fitted_order_low", r.fitted_order_low);
    field("fitted_order_high", r.fitted_order_high);
    field("refined", r.refined);
    field("causes", r.causes);
    field("warnings", r.warnings);
    field("levels", r.levels);
    field("unknowns", r.unknowns);
    field("quantities", r.quantities);
    field("checks", r.checks);
    field("trace", r.trace);
    field("title", r.title);
    field("group", r.group);
    field("file", r.file);
    field("location", r.location);
    field("tags", r.tags);
    field("equations", r.equations);
    field("sources", r.sources);
    field("exact", r.exact);
    field("method", r.method);
    field("reproduce", r.reproduce);
  }
}

template <class T>
constexpr bool is_plain = std::is_arithmetic_v<T> || std::is_same_v<T, std::string>;

/// Lists that are stored as an object, by their items' names.
template <class T>
constexpr bool is_by_name =
    std::is_same_v<T, std::vector<UnknownResult>> || std::is_same_v<T, std::vector<QuantityResult>>;

/// The JSON library writes a non-finite number as null.
template <class T>
StoredJson store(const T& value) {
  if constexpr (is_plain<T>) {
    return value;
  } else if constexpr (std::is_same_v<T, Verdict>) {
    return to_string(value);
  } else if constexpr (requires { value.has_value(); }) {
    return value ? store(*value) : nullptr;
  } else if constexpr (is_by_name<T>) {
    StoredJson object = StoredJson::object();
    for (const auto& item : value) object[item.name] = store(item);
    return object;
  } else if constexpr (requires { value.begin(); }) {
    StoredJson list = StoredJson::array();
    for (const auto& item : value) list.push_back(store(item));
    return list;
  } else {
    StoredJson object;
    visit_fields(value, [&](const char* key, const auto& field) { object[key] = store(field); });
    return object;
  }
}

template <class T>
void restore(const StoredJson& json, T& value, const std::string& path) {
  const auto require = [&](bool holds, const char* what) {
    if (!holds) throw InputError(fmt::format("{} is not {}", path, what));
  };
  if constexpr (std::is_same_v<T, double>) {
    require(json.is_number() || json.is_null(), "a number");
    value = json.is_null() ? not_measured : json.get<double>();
  } else if constexpr (std::is_same_v<T, std::size_t>) {
    require(json.is_number_unsigned() || json.is_null(), "a count");
    value = json.is_null() ? 0 : json.get<std::size_t>();
  } else if constexpr (is_plain<T>) {
    require(json.type() == StoredJson(value).type(), "of the right type");
    json.get_to(value);
  } else if constexpr (std::is_same_v<T, Verdict>) {
    for (const Verdict v : {Verdict::error, Verdict::fail, Verdict::inconclusive, Verdict::pass}) {
      if (json == to_string(v)) value = v;
    }
    require(json == to_string(value), "a verdict");
  } else if constexpr (requires { value.has_value(); }) {
    if (!json.is_null()) restore(json, value.emplace(), path);
  } else if constexpr (is_by_name<T>) {
    require(json.is_object(), "an object");
    for (const auto& item : json.items()) {
      value.push_back({.name = item.key()});
      restore(item.value(), value.back(), path + "." + item.key());
    }
  } else if constexpr (requires { value.begin(); }) {
    require(json.is_array(), "a list");
    for (std::size_t i = 0; i < json.size(); ++i) {
      restore(json[i], value.emplace_back(), fmt::format("{}[{}]", path, i));
    }
  } else {
    require(json.is_object(), "an object");
    visit_fields(value, [&](const char* key, auto& field) {
      if (json.contains(key)) restore(json[key], field, path + "." + key);
    });
  }
}

std::string as_text(const StoredJson& json) {
  return json.dump(2, ' ', false, StoredJson::error_handler_t::replace) + "\n";
}

/// Results that were stored without "location" hold it only in a message: "rod.toml:7:22: ...".
std::optional<Location> location_in_message(const CaseResult& result) {
  const std::string mark = std::filesystem::path(result.file).filename().string() + ':';
  const std::size_t at = result.message.find(mark);
  if (result.file.empty() || at == std::string::npos) return std::nullopt;
  const char* const end = result.message.data() + result.message.size();
  Location location;
  const char* next = std::from_chars(&result.message[at + mark.size()], end, location.line).ptr;
  if (next != end) std::from_chars(next + 1, end, location.column);
  return location.line > 0 ? std::optional(location) : std::nullopt;
}

Results restore_results(const std::string& text) {
  constexpr int deepest = 32;  // results nest five deep; far deeper would exhaust the stack
  const StoredJson json =
      StoredJson::parse(text, [](int depth, auto /*event*/, StoredJson& /*parsed*/) {
        if (depth > deepest) throw InputError("it nests too deeply");
        return true;
      });
  if (!json.contains("format") || !json.contains("cases")) {
    throw InputError(R"(it has no "format" or no "cases")");
  }
  if (json["format"] != results_format) {
    throw InputError(fmt::format("it has format {}, and this version reads format {}",
                                 json["format"].dump(), results_format));
  }
  Results results;
  restore(json["cases"], results.cases, "cases");
  for (std::size_t i = 0; i < results.cases.size(); ++i) {
    CaseResult& result = results.cases[i];
    if (!json["cases"][i].contains("location")) result.location = location_in_message(result);
  }
  if (json.contains("shard")) restore(json["shard"], results.shard, "shard");
  if (results.shard && (results.shard->index < 1 || results.shard->index > results.shard->count ||
                        results.shard->count > Shard::most)) {
    throw InputError("its shard is out of range");
  }
  if (results.cases.empty() && !results.shard) throw InputError("it holds no case");
  if (json.contains("verdict") && json["verdict"] != "pass" &&
      overall_verdict(results) == Verdict::pass) {
    throw InputError("its verdict is not that of its cases");
  }
  return results;
}

}  // namespace

std::string to_json(const Results& results) {
  StoredJson json{{"format", results_format}, {"verdict", store(overall_verdict(results))}};
  if (results.shard) json["shard"] = store(results.shard);
  json["cases"] = store(results.cases);
  return as_text(json);
}

std::string error_json(const std::string& message) {
  return as_text({{"format", results_format},
                  {"verdict", "error"},
                  {"message", message},
                  {"cases", StoredJson::array()}});
}

Results results_from_json(const std::string& text, const std::string& name) {
  const auto unusable = [&](const char* why) {
    return InputError(fmt::format("{}: not a usable results file: {}", name, why));
  };
  try {
    return restore_results(text);
  } catch (const StoredJson::exception& error) {
    const char* after_code = std::strchr(error.what(), ' ');
    throw unusable(after_code != nullptr ? after_code + 1 : error.what());
  } catch (const InputError& error) {
    throw unusable(error.what());
  }
}

}  // namespace fdverify
