#include <cassert>
#include <cstdint>

#include "fdverify/error.hpp"
#include "readers/tables/series.hpp"

// Any bytes are an error table or an InputError, and each series goes from coarse to fine.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace fdverify;
  const TableOptions choices[] = {
      {}, {.dimension = 2}, {.ratio = 2}, {.x = "2", .y = {"3"}, .by = "1"}};
  try {
    const std::string bytes(reinterpret_cast<const char*>(data), size);
    const Sought sought = size % 5 == 0 ? Sought::quantity : Sought::errors;
    for (const TableSeries& series :
         read_series_bytes(bytes, "table", choices[size % std::size(choices)], sought)) {
      for (std::size_t i = 1; i < series.points.size(); ++i) {
        assert(series.points[i].spacing <= series.points[i - 1].spacing);
      }
    }
  } catch (const InputError& error) {
    assert(*error.what() != '\0');
  }
  return 0;
}
