#include "case/sections.hpp"
#include "external/placeholders.hpp"
#include "fdverify/internal/text.hpp"

namespace fdverify {

std::optional<Entry> find_commands(const Entry& method) {
  const std::optional<Entry> several = method.find("commands");
  return several ? several : method.find("command");
}

void read_command(const Entry& method, Case& spec, const CommandOptions& options,
                  const std::vector<std::size_t>& judged, const std::optional<Entry>& quantities) {
  if (!options.allowed) {
    find_commands(method).value_or(method).fail(
        "this case runs a command, which --no-commands forbids");
  }
  method.allow_only({"command", "commands", "build", "copy", "templates", "generate", "syntax",
                     "define", "env", "output", "columns", "fields", "grid", "values"});
  Invocation command{.job = read_job(method, spec, options),
                     .reading = read_reading(method, spec.problem, judged),
                     .options = options,
                     .has_field = !quantities || !judged.empty()};
  command.quantities = read_quantity_sources(quantities, command.job, spec.problem);
  for (const QuantitySource& source : command.quantities)
    command.job.reads_files = command.job.reads_files || !source.file.empty();
  std::vector<std::string> lines;
  lines.reserve(command.job.commands.size());
  for (const CommandLine& line : command.job.commands) lines.push_back(join(line.words, " "));
  spec.method = join(lines, "; ");
  spec.handed = handed_by(command.job, spec.problem);
  spec.solver = make_command_solver(std::move(command));
}

}  // namespace fdverify
