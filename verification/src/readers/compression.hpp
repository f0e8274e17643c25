#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace fdverify {

/// What stands round a deflated stream.
enum class Wrapper : std::uint8_t { none, zlib, gzip };

/// Expands a deflated stream; whatever follows its end is passed over, except further members of a
/// gzip file. Memory grows with the data that come out, never by a size that the file states.
/// Throws InputError if the stream is damaged or cut short, or gives more than `most` bytes.
std::string inflated(std::string_view stream, Wrapper wrapper, double most);

inline bool is_gzip(std::string_view bytes) { return bytes.starts_with("\x1F\x8B"); }

}  // namespace fdverify
