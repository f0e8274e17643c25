#include <fmt/core.h>

#include <memory>

#include "command.hpp"
#include "present/analysis/present.hpp"
#include "readers/settings.hpp"

namespace fdverify::cli {
namespace {

struct ClassifyOptions {
  std::vector<std::string> equations;
  std::vector<std::string> at;
  std::vector<std::string> settings;
  bool json = false;
};

int classify_equations(const ClassifyOptions& options) {
  std::vector<std::string> equations;
  for (const std::string& given : options.equations) {
    for (std::string& equation : split_list(given)) equations.push_back(std::move(equation));
  }
  if (equations.empty()) throw InputError("--equation is empty");
  Values given;
  for (const auto& settings :
       {read_settings(options.at, "--at"), read_settings(options.settings, "--set")}) {
    for (const auto& [name, value] : settings) given[name] = setting_value(name, value);
  }
  const analysis::Classification result = analysis::classify(equations, given);
  fmt::print("{}", options.json ? as_json(result) : as_text(result));
  return 0;
}

}  // namespace

Command classify_command() {
  const auto a = std::make_shared<ClassifyOptions>();
  return {
      .name = "classify",
      .summary = "Whether an equation or a first-order system is elliptic, parabolic or hyperbolic",
      .examples =
          {R"(fdverify classify --equation "u_xx + x*u_yy = 0")",
           R"(fdverify classify --equation "u_xx + x*u_yy = 0" --at x=-1)",
           R"(fdverify classify --equation "(1 - M^2)*u_x + v_y = 0" --equation "u_y - v_x = 0")"},
      .options = {{"--equation", "EQ", "The equation; repeat it for a system", &a->equations, true},
                  {"--at", "NAME=VALUE",
                   "A coordinate, or the value of an unknown or its derivative", &a->at},
                  {"--set", "NAME=VALUE", "A parameter", &a->settings},
                  {"--json", "", "Print one JSON document", &a->json}},
      .run = [a] { return classify_equations(*a); }};
}

}  // namespace fdverify::cli
