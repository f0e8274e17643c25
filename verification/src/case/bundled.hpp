#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace fdverify {

struct BundledFile {
  std::string_view stem;
  std::string_view content;
};

// The files of verification/cases, problems and starters, which the build puts into the program.
std::span<const BundledFile> bundled_files();
std::span<const BundledFile> problem_files();
std::span<const BundledFile> starter_files();

/// Null if no file has this stem.
inline const BundledFile* find_file(std::span<const BundledFile> files, std::string_view stem) {
  for (const BundledFile& file : files) {
    if (file.stem == stem) return &file;
  }
  return nullptr;
}

/// A problem for outside codes, which `source` and `init` take by name.
struct ManufacturedProblem {
  std::string name{};
  std::string summary{};
  std::string text{};  ///< a case file, whose command is for the user to fill in
};

std::vector<ManufacturedProblem> manufactured_problems();

}  // namespace fdverify
