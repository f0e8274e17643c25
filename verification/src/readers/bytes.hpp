#pragma once

#include <cstddef>
#include <cstdint>
#include <string_view>

#include "fdverify/error.hpp"

namespace fdverify {

/// The whole number that up to eight bytes stand for.
inline std::uint64_t unsigned_from(std::string_view bytes, bool big_endian = false) {
  std::uint64_t bits = 0;
  for (std::size_t i = 0; i < bytes.size(); ++i) {
    bits = bits << 8U | static_cast<unsigned char>(bytes[big_endian ? i : bytes.size() - 1 - i]);
  }
  return bits;
}

/// `size` bytes from `offset` on. Throws InputError unless they are all there.
inline std::string_view bytes_at(std::string_view bytes, std::uint64_t offset, std::uint64_t size) {
  if (offset > bytes.size() || size > bytes.size() - offset) {
    throw InputError("it is cut short or damaged: a size in it reaches past its end");
  }
  return bytes.substr(offset, size);
}

/// Takes `size` bytes off the front, likewise.
inline std::string_view take_bytes(std::string_view& bytes, std::uint64_t size) {
  const std::string_view taken = bytes_at(bytes, 0, size);
  bytes.remove_prefix(size);
  return taken;
}

}  // namespace fdverify
