#pragma once

#include <filesystem>
#include <string>
#include <string_view>

namespace fdverify::reports {

/// Replaces the file in one step, so that it is never seen half-written, and makes its folder if
/// need be. Throws std::runtime_error, naming the file and the cause.
void write_file(const std::filesystem::path& file, std::string_view content);

/// Adds to the end of the file, and throws likewise.
void append_to_file(const std::filesystem::path& file, std::string_view content);

/// The content of a file that this program wrote; empty if there is none.
std::string read_back(const std::filesystem::path& file);

/// Tells whether a file has changed. Empty for anything but a regular file that can be read: a link
/// is not followed.
std::string checksum(const std::filesystem::path& file);

/// Any name as one harmless part of a path. Letters, digits, '.', '-' and '_' stay; a name that
/// needed a change gains a hash, so that different names stay different.
std::string file_stem(std::string_view name);

/// Throws "cannot write FILE: CAUSE".
[[noreturn]] void fail_to_write(const std::filesystem::path& file, std::error_code cause);

}  // namespace fdverify::reports
