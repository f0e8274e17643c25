#include "suite/reproduce.hpp"

#include "external/arguments.hpp"

namespace fdverify {

std::string reproduce_command(const CaseSource& source, const std::vector<std::string>& settings,
                              const std::string& launcher) {
  const std::string target = source.file.empty() ? source.name : source.file.string();
  std::string command =
      "fdverify run " +
      shell_word(target.starts_with('-') && target != "-" ? "./" + target : target);
  if (!source.file.empty() && !source.group.empty()) {
    const std::string variant = source.name.substr(source.group.size());
    command += " --filter " + shell_word(source.file.stem().string() + variant);
  }
  for (const std::string& setting : settings) command += " --set " + shell_word(setting);
  if (!launcher.empty()) command += " --launcher " + shell_word(launcher);
  return command;
}

}  // namespace fdverify
