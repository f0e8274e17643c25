#include "readers/compression.hpp"

#include <fmt/core.h>
#include <zlib.h>

#include <algorithm>
#include <array>
#include <climits>
#include <memory>

#include "fdverify/error.hpp"

namespace fdverify {

std::string inflated(std::string_view stream, Wrapper wrapper, double most) {
  constexpr std::array window_bits{-MAX_WBITS, MAX_WBITS, MAX_WBITS + 16};  // zlib's code for each
  z_stream state{};
  if (inflateInit2(&state, window_bits.at(static_cast<std::size_t>(wrapper))) != Z_OK) {
    throw std::bad_alloc();
  }
  const std::unique_ptr<z_stream, int (*)(z_streamp)> closer(&state, inflateEnd);

  std::string bytes;
  std::array<char, 1U << 16U> buffer;  // NOLINT: filled as far as it is read
  for (int status = Z_OK; status != Z_STREAM_END;) {
    const auto offered = static_cast<uInt>(std::min<std::size_t>(stream.size(), UINT_MAX));
    state.next_in = reinterpret_cast<Bytef*>(const_cast<char*>(stream.data()));
    state.avail_in = offered;
    state.next_out = reinterpret_cast<Bytef*>(buffer.data());
    state.avail_out = buffer.size();
    status = inflate(&state, Z_NO_FLUSH);
    if (status != Z_OK && status != Z_STREAM_END) {
      throw InputError(status == Z_BUF_ERROR ? "its compressed data are cut short"
                                             : "its compressed data are damaged");
    }
    stream.remove_prefix(offered - state.avail_in);
    bytes.append(buffer.data(), buffer.size() - state.avail_out);
    if (static_cast<double>(bytes.size()) > most) {
      throw InputError(fmt::format("its compressed data expand to more than {:g} bytes", most));
    }
    if (status == Z_STREAM_END && wrapper == Wrapper::gzip && is_gzip(stream)) {
      status = inflateReset(&state);
    }
  }
  return bytes;
}

}  // namespace fdverify
