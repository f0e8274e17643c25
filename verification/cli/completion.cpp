#include <fmt/core.h>

#include <memory>

#include "command.hpp"
#include "external/arguments.hpp"
#include "fdverify/internal/text.hpp"

namespace fdverify::cli {
namespace {

bool is_named(const Option& option) { return option.name.starts_with("--"); }

std::string bash_completion(const std::vector<Command>& commands) {
  std::string names;
  std::string values;
  std::string options;
  for (const Command& command : commands) {
    names += command.name + " ";
    std::string words = "--help";
    for (const Option& option : command.options) {
      if (is_named(option)) words += " " + option.name;
      if (option.choices.empty()) continue;
      values += fmt::format("    {}:{}) words={} ;;\n", command.name,
                            is_named(option) ? option.name : command.name,
                            shell_word(join(option.choices, " ")));
    }
    options += fmt::format("      {}) words={} ;;\n", command.name, shell_word(words));
  }
  return fmt::format(R"sh(_fdverify() {{
  local word=${{COMP_WORDS[COMP_CWORD]}} words=
  case ${{COMP_WORDS[1]}}:${{COMP_WORDS[COMP_CWORD-1]}} in
{}  esac
  if ((COMP_CWORD == 1)); then
    words='{}--help --version'
  elif [[ $word == -* ]]; then
    case ${{COMP_WORDS[1]}} in
{}    esac
  fi
  COMPREPLY=($(compgen -W "$words" -- "$word"))
}}
complete -o default -F _fdverify fdverify
)sh",
                     values, names, options);
}

std::string fish_completion(const std::vector<Command>& commands) {
  std::string script;
  for (const Command& command : commands) {
    script += fmt::format("complete -c fdverify -n __fish_use_subcommand -f -a {} -d {}\n",
                          command.name, shell_word(command.summary));
    for (const Option& option : command.options) {
      if (!is_named(option)) continue;
      const std::string value = !option.choices.empty()
                                    ? " -x -a " + shell_word(join(option.choices, " "))
                                : option.value_name.empty() ? ""
                                                            : " -r";
      script +=
          fmt::format("complete -c fdverify -n '__fish_seen_subcommand_from {}' -l {}{} -d {}\n",
                      command.name, option.name.substr(2), value, shell_word(option.help));
    }
  }
  return script;
}

}  // namespace

Command completion_command(std::vector<Command> commands) {
  const auto shell = std::make_shared<std::string>();
  Command command{
      .name = "completion",
      .summary = "Print a completion script for a shell",
      .examples = {"source <(fdverify completion bash)", "fdverify completion fish | source"},
      .options = {{"SHELL", "", "The shell", shell.get(), true, {"bash", "zsh", "fish"}}}};
  commands.push_back(command);
  command.run = [shell, commands = std::move(commands)] {
    if (*shell == "zsh") fmt::print("autoload -U +X bashcompinit && bashcompinit\n");
    fmt::print("{}", *shell == "fish" ? fish_completion(commands) : bash_completion(commands));
    return 0;
  };
  return command;
}

}  // namespace fdverify::cli
