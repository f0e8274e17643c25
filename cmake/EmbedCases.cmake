# Script mode: writes the case files below FOLDER into the C++ source OUTPUT.
file(GLOB_RECURSE files "${FOLDER}/*.toml")
set(entries "")
foreach(file IN LISTS files)
  file(READ "${file}" content)
  cmake_path(GET file STEM LAST_ONLY stem)
  string(APPEND entries "      {\"${stem}\", R\"fdverify(${content})fdverify\"},\n")
endforeach()
file(WRITE "${OUTPUT}" "#include <vector>

#include \"case/bundled.hpp\"

std::span<const fdverify::BundledFile> fdverify::bundled_files() {
  static const std::vector<BundledFile> files{
${entries}  };
  return files;
}
")
