#include <fmt/core.h>

#include "case/sections.hpp"
#include "external/arguments.hpp"
#include "fdverify/internal/text.hpp"
#include "readers/solution/solution_file.hpp"

namespace fdverify {
namespace {

void check_placeholders(const Entry& word, const Problem& problem) {
  const std::vector<std::string> known = placeholder_names(problem);
  for (const std::string& name : placeholders_in(word.expression_text())) {
    if (contains(known, name)) continue;
    if (contains({"dt", "steps", "t_end"}, name)) {
      word.fail(fmt::format("a steady problem has no {{{}}}", name), "problem.t is not given");
    }
    word.fail(
        fmt::format("unknown placeholder {{{0}}}: there are {1}. For the text {{{0}}} itself, "
                    "write {{{{{0}}}}}",
                    name, join(known)),
        did_you_mean(name, known));
  }
}

}  // namespace

std::shared_ptr<const Solver> read_command(const Entry& method, const Case& spec,
                                           const CommandOptions& options) {
  const Entry words = method.require("command");
  if (!options.allowed) words.fail("this case runs a command, which --no-commands forbids");
  method.allow_only({"command", "columns"});
  if (!words.is_list() || words.items().empty()) {
    words.fail("a command is a list of the program and its arguments, since no shell runs it",
               R"(such as ["python3", "solver.py", "{n}"])");
  }

  Invocation command{.launcher = split_words(options.launcher),
                     .folder = spec.file.parent_path(),
                     .options = options};
  for (const Entry& word : words.items()) {
    check_placeholders(word, spec.problem);
    command.words.push_back(word.expression_text());
    if (command.words.back().find('\0') != std::string::npos) {
      word.fail("an argument cannot hold a null character");
    }
  }
  if (const std::optional<Entry> columns = method.find("columns")) {
    for (const Entry& name : columns->items()) command.columns.push_back(name.text());
    try {
      check_column_names(command.columns, spec.problem);
    } catch (const InputError& error) {
      columns->fail(error.what());
    }
  }
  return make_command_solver(std::move(command));
}

}  // namespace fdverify
