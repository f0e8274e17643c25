#pragma once

#include <filesystem>
#include <string>

namespace fdverify {

/// The bytes of a file, or of standard input for "-". Throws InputError, naming the file, if it
/// cannot be read or is larger than the limit.
std::string read_bytes(const std::filesystem::path& file, double limit_bytes);

/// UTF-8 with LF line ends, from UTF-8, UTF-16 or UTF-32, with or without a byte-order mark, and
/// with any line ends. Bytes that are none of these are read as Windows-1252. Throws InputError,
/// starting with the name, if they are not text at all.
std::string decode_text(std::string bytes, const std::string& name);

}  // namespace fdverify
