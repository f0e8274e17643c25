#include "case/bundled.hpp"

#include "case/load.hpp"

namespace fdverify {

std::vector<ManufacturedProblem> manufactured_problems() {
  std::vector<ManufacturedProblem> problems;
  for (const BundledFile& file : problem_files()) {
    const std::string name(file.stem);
    const std::string text(file.content);
    problems.push_back(
        {name, parse_case_text(text, name).at(0).root.value().require("title").text(), text});
  }
  return problems;
}

}  // namespace fdverify
