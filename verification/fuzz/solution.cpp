#include <cassert>
#include <cstdint>

#include "fdverify/error.hpp"
#include "readers/solution/formats.hpp"
#include "readers/text.hpp"

// Any bytes, as a .npy array or as text, are columns of one length or an InputError.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace fdverify;
  const std::string_view bytes(reinterpret_cast<const char*>(data), size);
  try {
    const std::vector<Column> columns =
        is_npy(bytes) ? read_npy_columns(bytes, 2)
                      : read_text_columns(decode_text(std::string(bytes), "it"));
    assert(!columns.empty() && !columns.front().values.empty());
    for (const Column& column : columns)
      assert(column.values.size() == columns.front().values.size());
  } catch (const InputError& error) {
    assert(*error.what() != '\0');
  }
  return 0;
}
