#include <fmt/core.h>

#include <memory>

#include "case/bundled.hpp"
#include "command.hpp"
#include "external/arguments.hpp"
#include "fdverify/error.hpp"
#include "files.hpp"
#include "unicode.hpp"

namespace fdverify::cli {
namespace {

struct InitArguments {
  std::string name = "rod";
  std::string solver;
};

struct NewFile {
  std::filesystem::path path;
  std::string content;
};

std::string starter(std::string_view stem) {
  return std::string(find_file(starter_files(), stem)->content);
}

/// The heated rod, solved by a built-in scheme or by a program in this language.
std::vector<NewFile> rod_files(const std::filesystem::path& file, const std::string& language) {
  if (language.empty()) return {{file, starter("case")}};
  const std::filesystem::path folder = file.parent_path();
  const std::string stem = reports::file_stem(file.stem().string()) + "_solver";
  const std::string program = stem + (language == "python" ? ".py"
                                      : language == "c"    ? ".c"
                                                           : ".f90");
  const bool compiled = language != "python";
  const std::string start =
      compiled ? fmt::format(R"("sh", "./{}.sh", "{}")", stem, language == "c" ? "cc" : "gfortran")
               : R"("python3")";
  const std::string command = fmt::format(
      R"(command = [{}, "./{}", "{{n}}", "{{steps}}", "{{t_end}}", "{{a}}"])", start, program);
  const std::string text =
      reports::replace_all(starter("case"), R"(scheme = "crank-nicolson")", command);
  std::vector<NewFile> files{{file, text}, {folder / program, starter(language)}};
  if (compiled) files.push_back({folder / (stem + ".sh"), starter("compile")});
  return files;
}

int write_starter(const InitArguments& arguments) {
  std::filesystem::path file = arguments.name;
  std::error_code ignored;
  if (!file.has_filename() || is_directory(file, ignored)) file /= "rod";
  if (file.extension() != ".toml") file += ".toml";
  const std::string stem = file.stem().string();
  const BundledFile* problem = find_file(problem_files(), stem);
  const BundledFile* known = problem != nullptr ? problem : find_file(bundled_files(), stem);
  if (known != nullptr && !arguments.solver.empty()) {
    throw InputError(fmt::format("the starter solvers are for the heated rod, not for {}", stem),
                     {.hint = fmt::format("`fdverify source {} --lang {}` prints its data", stem,
                                          arguments.solver)});
  }
  std::vector<NewFile> files;
  if (known == nullptr) {
    files = rod_files(file, arguments.solver);
  } else {
    files.push_back({file, std::string(known->content)});
  }
  for (const NewFile& each : files) {
    if (exists(symlink_status(each.path, ignored))) {
      throw InputError(each.path.string() + " exists already; remove it or choose another name");
    }
  }
  for (const NewFile& each : files) {
    reports::write_file(each.path, each.content);
    fmt::print("wrote {}\n", reports::one_line(each.path.string()));
  }
  const std::string word = reports::one_line(shell_word(file.string()));
  if (problem != nullptr) {
    fmt::print(
        "Put your program in its method.command. For the data it needs: fdverify source {}\n",
        word);
  }
  fmt::print("Next: fdverify run {}\n", word);
  return 0;
}

}  // namespace

Command init_command() {
  const auto a = std::make_shared<InitArguments>();
  return {.name = "init",
          .summary = "Write a starter case, with or without a solver",
          .examples = {"fdverify init", "fdverify init cases/mine --solver python",
                       "fdverify init taylor-green"},
          .options = {{"NAME", "",
                       "The new case (default rod). The name of a manufactured problem or a "
                       "bundled case copies that",
                       &a->name},
                      {"--solver",
                       "LANGUAGE",
                       "Also write a solver for the case to run",
                       &a->solver,
                       false,
                       {"python", "c", "fortran"}}},
          .run = [a] { return write_starter(*a); }};
}

}  // namespace fdverify::cli
