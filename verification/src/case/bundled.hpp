#pragma once

#include <span>
#include <string_view>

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

}  // namespace fdverify
