#include <fmt/core.h>

#include <memory>

#include "command.hpp"
#include "fdverify/error.hpp"
#include "present/inventory.hpp"

namespace fdverify::cli {
namespace {

struct ListArguments {
  std::vector<std::string> topics;
  bool json = false;
  bool markdown = false;
};

int list_built_ins(const ListArguments& arguments) {
  if (arguments.json && arguments.markdown) throw InputError("give --json or --markdown, not both");
  std::vector<std::string> topics = arguments.topics;
  if (topics.empty()) {
    topics = inventory_topics();
    if (arguments.markdown) std::erase(topics, "cases");
  }
  fmt::print("{}", arguments.json       ? inventory_json(topics)
                   : arguments.markdown ? inventory_markdown(topics)
                                        : inventory_text(topics));
  return 0;
}

}  // namespace

Command list_command() {
  const auto a = std::make_shared<ListArguments>();
  return {.name = "list",
          .summary = "Show the built-in schemes, exact solutions, problems and cases",
          .examples = {"fdverify list", "fdverify list schemes solutions",
                       "fdverify list cases --json"},
          .options = {{"TOPICS", "", "Only these", &a->topics, false, inventory_topics()},
                      {"--json", "", "Print one JSON document", &a->json},
                      {"--markdown", "", "Print Markdown, with formulas, and cases only if asked",
                       &a->markdown}},
          .run = [a] { return list_built_ins(*a); }};
}

}  // namespace fdverify::cli
