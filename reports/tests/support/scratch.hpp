#pragma once

#include <algorithm>
#include <boost/test/unit_test.hpp>
#include <cstdlib>
#include <filesystem>
#include <string>
#include <vector>

#include "files.hpp"

namespace fdverify::reports::testing {

/// Text that some format or other would take for markup or a command.
inline const std::string hostile_text =
    "=1+1 \"a\" 'b' `touch pwned` $(touch pwned) </script><img src=x onerror=y> &#x0; ]]> ../../up "
    "\\' @x \\input{/x} %s {} | ~^_# 热传导 \x1b[31m \xff\nsystem 'touch pwned'";

inline bool has(const std::string& text, const std::string& part) {
  return text.find(part) != std::string::npos;
}

/// A folder for one test, with a name that needs quoting.
struct Scratch {
  std::filesystem::path root;

  Scratch() {
    std::string name = (std::filesystem::temp_directory_path() / "fdverify é `x` XXXXXX").string();
    BOOST_REQUIRE(mkdtemp(name.data()) != nullptr);
    root = name;
  }
  ~Scratch() {
    std::error_code ignored;
    std::filesystem::remove_all(root, ignored);
  }
  Scratch(const Scratch&) = delete;
  Scratch& operator=(const Scratch&) = delete;

  /// Every file and folder below the root, sorted and joined by spaces.
  [[nodiscard]] std::string listing() const {
    std::vector<std::string> names;
    for (const auto& entry : std::filesystem::recursive_directory_iterator(root)) {
      names.push_back(entry.path().lexically_relative(root).string());
    }
    std::sort(names.begin(), names.end());
    std::string text;
    for (const std::string& name : names) text += (text.empty() ? "" : " ") + name;
    return text;
  }

  /// Whether the shell command succeeds in the root.
  [[nodiscard]] bool succeeds(const std::string& command) const {
    return std::system(("cd '" + root.string() + "' && " + command).c_str()) == 0;
  }
};

}  // namespace fdverify::reports::testing
