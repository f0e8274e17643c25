#include <fmt/core.h>

#include <algorithm>
#include <memory>
#include <nlohmann/json.hpp>

#include "case/bundled.hpp"
#include "case/load.hpp"
#include "codegen/listing.hpp"
#include "command.hpp"
#include "fdverify/internal/text.hpp"
#include "readers/settings.hpp"

namespace fdverify::cli {
namespace {

struct SourceArguments {
  std::string target;
  std::vector<std::string> equations;
  std::vector<std::string> exact;
  std::vector<std::string> boundary;
  std::vector<std::string> settings;
  std::string coordinates;
  std::string language = "c";
  bool json = false;
};

/// "u = sin(x)" as {"u", "sin(x)"}. The name is empty if the text does not start with one and "=".
std::pair<std::string, std::string> split_named(const std::string& text) {
  const std::size_t equals = text.find('=');
  std::string name = text.substr(0, equals);
  if (equals == text.npos || text[equals + 1] == '=' || name.find_first_of("(<>!") != name.npos)
    return {"", text};
  std::erase(name, ' ');
  return {name, text.substr(equals + 1)};
}

/// A parameter, or a range such as x=[0,2].
void apply_to_problem(ProblemText& text, const std::string& setting) {
  auto [name, value] = split_named(setting);
  if (name.empty()) throw InputError(fmt::format("--set {}: expected NAME=VALUE", setting));
  const std::vector<std::string> axes =
      text.coordinates.empty() ? std::vector<std::string>{"x", "y", "z"} : text.coordinates;
  if (name != "t" && !contains(axes, name)) {
    text.parameters[name] = value;
    return;
  }
  std::erase_if(value, [](char c) { return c == '[' || c == ']' || c == '"'; });
  const std::size_t comma = value.find(',');
  if (comma == value.npos)
    throw InputError(fmt::format("--set {}: expected two ends, such as {}=0,1", setting, name));
  const std::array ends{value.substr(0, comma), value.substr(comma + 1)};
  if (name == "t") {
    text.time = ends;
    return;
  }
  const auto axis = static_cast<std::size_t>(std::ranges::find(axes, name) - axes.begin());
  text.space.resize(std::max(text.space.size(), axis + 1), {"0", "1"});
  text.space[axis] = ends;
}

Listing listing_from_options(const SourceArguments& arguments) {
  if (arguments.equations.empty() || arguments.exact.empty()) {
    throw InputError("give a case, or both --equation and --exact");
  }
  ProblemText text{.equations = arguments.equations};
  if (!arguments.coordinates.empty()) text.coordinates = split_list(arguments.coordinates, ",");
  if (text.coordinates.size() > axis_names.size())
    throw InputError("--coordinates takes three names at the most");
  for (const std::string& exact : arguments.exact) {
    text.exact.push_back(split_named(exact));
    if (arguments.exact.size() > 1 && text.exact.back().first.empty()) {
      throw InputError(
          fmt::format("--exact {}: in a system, name the unknown, as in u=...", exact));
    }
  }
  text.boundary["all"] =
      arguments.boundary.empty() ? std::vector<std::string>{"dirichlet"} : arguments.boundary;
  for (const std::string& setting : arguments.settings) apply_to_problem(text, setting);
  const std::vector<std::string> assumed = assume_defaults(text);
  Listing listing = listing_of(text);
  for (const std::string& name : assumed) {
    listing.warnings.push_back(
        fmt::format("{0} is taken to be 1; --set {0}=VALUE changes it", name));
  }
  return listing;
}

Listing listing_from_case(const SourceArguments& arguments) {
  if (!arguments.equations.empty() || !arguments.exact.empty() || !arguments.boundary.empty() ||
      !arguments.coordinates.empty()) {
    throw InputError(
        "a case gives its own equation, exact solution and boundary; change them with --set");
  }
  const BundledFile* problem = find_file(problem_files(), arguments.target);
  const CaseSource source =
      problem != nullptr
          ? parse_case_text(std::string(problem->content), arguments.target, {}, arguments.settings)
                .at(0)
          : find_one_case(arguments.target, arguments.settings);
  try {
    return listing_of(read_problem_text(source));
  } catch (const InputError& error) {
    throw source.locate(error);
  }
}

int print_source(const SourceArguments& arguments) {
  const Listing listing =
      arguments.target.empty() ? listing_from_options(arguments) : listing_from_case(arguments);
  const std::string code = print_listing(listing, arguments.language);
  if (!arguments.json) {
    for (const std::string& warning : listing.warnings)
      fmt::print(stderr, "warning: {}\n", warning);
    fmt::print("{}", code);
    return 0;
  }
  nlohmann::ordered_json document{{"language", arguments.language},
                                  {"code", code},
                                  {"variables", listing.variables},
                                  {"warnings", listing.warnings}};
  for (const Definition& definition : listing.definitions) {
    document["functions"][definition.name] = to_string(definition.value);
  }
  fmt::print("{}\n",
             document.dump(2, ' ', false, nlohmann::ordered_json::error_handler_t::replace));
  return 0;
}

}  // namespace

Command source_command() {
  const auto a = std::make_shared<SourceArguments>();
  return {
      .name = "source",
      .summary = "Print the manufactured source, exact solution and boundary data as code",
      .examples = {"fdverify source --equation 'u_t = a*u_xx' --exact 'sin(x)*exp(t)' --set a=2 "
                   "--lang fortran",
                   "fdverify source taylor-green --lang python"},
      .options =
          {{"CASE", "", "A case file, a bundled case or a manufactured problem", &a->target},
           {"--equation", "EQ", "The equation; repeat it for a system", &a->equations},
           {"--exact", "U", "The solution; for a system, repeat it as u=..., v=...", &a->exact},
           {"--boundary", "KIND", "The condition on every side (default dirichlet)", &a->boundary},
           {"--coordinates", "NAMES", "Names in place of x, y and z, such as r,z", &a->coordinates},
           {"--set", "KEY=VALUE", "A parameter (default 1), or a range such as x=[0,2]",
            &a->settings},
           {"--lang", "LANGUAGE", "The language (default c)", &a->language, false,
            source_languages()},
           {"--json", "", "Print the code, the formulas and the warnings as JSON", &a->json}},
      .run = [a] { return print_source(*a); }};
}

}  // namespace fdverify::cli
