#include <fmt/core.h>

#include <CLI/CLI.hpp>
#include <charconv>
#include <cmath>
#include <csignal>
#include <iostream>

#include "command.hpp"
#include "fdverify/error.hpp"
#include "fdverify/internal/text.hpp"
#include "results/json.hpp"
#include "streams.hpp"
#include "unicode.hpp"

namespace fdverify::cli {
namespace {

constexpr int exit_bad_input = 2;

/// Reads the text of one option into its target.
struct Assign {
  const std::string& option;
  const std::string& text;

  void operator()(bool* flag) const { *flag = true; }
  void operator()(std::vector<std::string>* list) const { list->push_back(text); }
  void operator()(std::string* value) const {
    // An unset shell variable must not quietly switch off a gate such as --baseline.
    if (text.empty()) throw InputError(option + " is empty");
    *value = text;
  }
  void operator()(std::optional<double>* value) const { *value = number(); }
  void operator()(std::optional<std::size_t>* value) const {
    const double count = number();
    if (count < 0 || count > 1e18 || count != std::floor(count)) {
      throw InputError(fmt::format("{} needs a whole number, not '{}'", option, text));
    }
    *value = static_cast<std::size_t>(count);
  }

  [[nodiscard]] double number() const {
    double value = 0;
    const char* end = text.data() + text.size();
    const auto [stop, failure] = std::from_chars(text.data(), end, value);
    if (failure != std::errc{} || stop != end || !std::isfinite(value)) {
      throw InputError(fmt::format("{} needs a number, not '{}'", option, text));
    }
    return value;
  }
};

void add_option(CLI::App& parser, const Option& option) {
  if (bool* const* flag = std::get_if<bool*>(&option.target)) {
    parser.add_flag_callback(option.name, [flag] { **flag = true; }, option.help);
    return;
  }
  const auto assign = [&option](const CLI::results_t& texts) {
    for (std::string text : texts) {
      if (!option.choices.empty() && !contains(option.choices, text)) {
        text = lower_case(text);
        if (!contains(option.choices, text)) {
          throw InputError(fmt::format("{} cannot be '{}'; use one of {}", option.name, text,
                                       join(option.choices)));
        }
      }
      std::visit(Assign{option.name, text}, option.target);
    }
    return true;
  };
  const std::string choices = option.choices.empty() ? "" : ": " + join(option.choices);
  CLI::Option* added = parser.add_option(option.name, assign, option.help + choices);
  added->type_name(option.value_name)->required(option.required);
  if (!std::holds_alternative<std::vector<std::string>*>(option.target)) return;
  added->multi_option_policy(CLI::MultiOptionPolicy::TakeAll);
  if (!option.name.starts_with('-')) added->expected(1, -1)->allow_extra_args();
}

int dispatch(int argc, char** argv) {
  std::vector<Command> commands{run_command(),     solve_command(),    analyze_command(),
                                order_command(),   gci_command(),      source_command(),
                                stencil_command(), classify_command(), list_command(),
                                init_command(),    report_command()};
  commands.push_back(completion_command(commands));

  CLI::App app("Does this PDE solver converge at the order it claims, and if not, why?",
               "fdverify");
  app.set_version_flag("--version", "fdverify " FDVERIFY_VERSION);
  app.require_subcommand(0, 1);
  std::vector<std::string> names;
  for (const Command& command : commands) {
    names.push_back(command.name);
    CLI::App* parser = app.add_subcommand(command.name, command.summary);
    parser->footer("Examples:\n  " + join(command.examples, "\n  "));
    for (const Option& option : command.options) add_option(*parser, option);
  }
  app.footer(
      "Examples:\n  fdverify run heat-crank-nicolson\n  fdverify init rod --solver python\n"
      "  fdverify order errors.csv --expect 2\n\n"
      "Exit 0: everything passed. 1: something failed or is inconclusive. 2: bad input or usage.");
  if (argc > 1 && argv[1][0] != '-' && !contains(names, argv[1])) {
    const std::string hint = did_you_mean(argv[1], names);
    throw InputError(fmt::format("unknown command '{}'", argv[1]),
                     {.hint = hint.empty() ? "the commands are " + join(names) : hint});
  }
  try {
    app.parse(argc, argv);
  } catch (const CLI::Success& request) {
    return app.exit(request);
  } catch (const CLI::ParseError& error) {
    throw InputError(error.what(), {.hint = "--help lists the options"});
  }
  for (const Command& command : commands) {
    if (app.got_subcommand(command.name)) return command.run();
  }
  std::cerr << app.help();
  return exit_bad_input;
}

int complain(const std::string& message, bool json) {
  std::fflush(stdout);
  std::fputs(("error: " + reports::printable(message) + "\n").c_str(), stderr);
  if (json) std::fputs(error_json(message).c_str(), stdout);
  return exit_bad_input;
}

}  // namespace
}  // namespace fdverify::cli

int main(int argc, char** argv) {
  using fdverify::cli::complain;
  const bool json = std::find(argv, argv + argc, std::string_view("--json")) != argv + argc;
  fdverify::cli::guard_streams(json);
  std::signal(SIGXFSZ, [](int) {});  // a file-size limit is then a write error like any other
  try {
    const int code = fdverify::cli::dispatch(argc, argv);
    if (std::fflush(stdout) == 0 && std::ferror(stdout) == 0) return code;
    return complain("cannot write to standard output", false);
  } catch (const fdverify::InputError& error) {
    return complain(describe(error), json);
  } catch (const std::bad_alloc&) {
    return complain("out of memory", json);
  } catch (const std::exception& error) {
    return complain(error.what(), json);
  }
}
