#pragma once

#include <span>
#include <string_view>

namespace fdverify {

struct BundledFile {
  std::string_view stem;
  std::string_view content;
};

/// The files of verification/cases, which the build puts into the program.
std::span<const BundledFile> bundled_files();

}  // namespace fdverify
