# Script mode: writes the C++ source OUTPUT, whose function NAME returns the files that match GLOB.
file(GLOB_RECURSE files "${GLOB}")
set(entries "")
foreach(file IN LISTS files)
  file(READ "${file}" content)
  cmake_path(GET file STEM LAST_ONLY stem)
  string(APPEND entries "      {\"${stem}\", R\"fdverify(${content})fdverify\"},\n")
endforeach()
file(WRITE "${OUTPUT}" "#include <vector>

#include \"case/bundled.hpp\"

std::span<const fdverify::BundledFile> fdverify::${NAME}() {
  static const std::vector<BundledFile> files{
${entries}  };
  return files;
}
")
