#pragma once

#include <sys/wait.h>

#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <sstream>
#include <stdexcept>
#include <string>
#include <vector>

#include "external/arguments.hpp"

namespace fdverify::testing {

/// CTest sets these variables. A test program run by hand finds both from its own place in build/.
inline std::filesystem::path from_environment(const char* name, const char* beside_test) {
  if (const char* value = std::getenv(name)) return value;
  return weakly_canonical(std::filesystem::read_symlink("/proc/self/exe").parent_path() /
                          beside_test);
}
inline std::filesystem::path program_path() {
  return from_environment("FDVERIFY_PROGRAM", "../bin/fdverify");
}
inline std::filesystem::path source_folder() {
  return from_environment("FDVERIFY_SOURCE", "../..");
}

inline std::string read_file(const std::filesystem::path& file) {
  std::ostringstream text;
  text << std::ifstream(file, std::ios::binary).rdbuf();
  return text.str();
}

inline bool holds(const std::string& text, const std::string& part) {
  return text.find(part) != text.npos;
}

struct Ran {
  int code = -1;  ///< 128 + the signal, if one ended it
  std::string out{};
  std::string err{};
};

/// A temporary folder in which to run things.
class Scratch {
 public:
  Scratch() {
    std::string name = (std::filesystem::temp_directory_path() / "fdverify-test-XXXXXX").string();
    if (mkdtemp(name.data()) == nullptr) throw std::runtime_error("no temporary folder");
    top_ = name;
    create_directory(path());
  }
  Scratch(const Scratch&) = delete;
  Scratch& operator=(const Scratch&) = delete;
  ~Scratch() {
    std::error_code ignored;
    remove_all(top_, ignored);
  }

  [[nodiscard]] std::filesystem::path path() const { return top_ / "work"; }
  [[nodiscard]] std::string read(const std::string& name) const { return read_file(path() / name); }

  void write(const std::string& name, const std::string& content) const {
    create_directories((path() / name).parent_path());
    std::ofstream(path() / name, std::ios::binary) << content;
  }

  /// A bash script, with fdverify and the system's own Python first on the PATH.
  [[nodiscard]] Ran shell(const std::string& script) const {
    const std::string command =
        "cd " + shell_word(path()) + " && unset GITHUB_ACTIONS GITHUB_STEP_SUMMARY && PATH=" +
        shell_word(program_path().parent_path()) + ":/usr/bin:\"$PATH\" bash -c " +
        shell_word(script) + " </dev/null >../out 2>../err";
    const int status = std::system(command.c_str());
    return {WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status),
            read_file(top_ / "out"), read_file(top_ / "err")};
  }

  /// fdverify with these arguments.
  [[nodiscard]] Ran run(const std::vector<std::string>& arguments) const {
    std::string script = "fdverify";
    for (const std::string& argument : arguments) script += " " + shell_word(argument);
    return shell(script);
  }

 private:
  std::filesystem::path top_;
};

}  // namespace fdverify::testing
