#include "files.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <unistd.h>

#include <boost/crc.hpp>
#include <cerrno>
#include <fstream>
#include <sstream>

#include "unicode.hpp"

namespace fdverify::reports {
namespace {

std::error_code last_error() { return {errno, std::generic_category()}; }

std::error_code write_bytes(const std::filesystem::path& file, int flags, std::string_view bytes) {
  const int descriptor = open(file.c_str(), O_WRONLY | O_CLOEXEC | flags, 0666);
  if (descriptor < 0) return last_error();
  std::error_code error;
  while (!bytes.empty() && !error) {
    const ssize_t written = write(descriptor, bytes.data(), bytes.size());
    if (written >= 0) {
      bytes.remove_prefix(static_cast<std::size_t>(written));
    } else if (errno != EINTR) {
      error = last_error();
    }
  }
  if (close(descriptor) != 0 && !error) error = last_error();
  return error;
}

bool suits_a_file_name(char32_t c) {
  return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || (c >= '0' && c <= '9') || c == '.' ||
         c == '-' || c == '_' || (c > 0xA0 && c != 0xFFFD);
}

}  // namespace

void fail_to_write(const std::filesystem::path& file, std::error_code cause) {
  throw std::runtime_error(fmt::format("cannot write {}: {}", file.string(), cause.message()));
}

void write_file(const std::filesystem::path& file, std::string_view content) {
  std::error_code error;
  if (file.has_parent_path()) std::filesystem::create_directories(file.parent_path(), error);
  if (error) fail_to_write(file, error);

  // No two living threads share an id, so a draft of this name can only be a dead one's.
  const std::filesystem::path draft = file.parent_path() / fmt::format(".{}.part", gettid());
  unlink(draft.c_str());
  error = write_bytes(draft, O_CREAT | O_EXCL, content);
  if (!error) std::filesystem::rename(draft, file, error);
  if (error) {
    unlink(draft.c_str());
    fail_to_write(file, error);
  }
}

void append_to_file(const std::filesystem::path& file, std::string_view content) {
  if (const std::error_code error = write_bytes(file, O_CREAT | O_APPEND, content)) {
    fail_to_write(file, error);
  }
}

std::string read_back(const std::filesystem::path& file) {
  std::ostringstream content;
  content << std::ifstream(file, std::ios::binary).rdbuf();
  return std::move(content).str();
}

std::string checksum(const std::filesystem::path& file) {
  std::error_code absent;
  if (!is_regular_file(symlink_status(file, absent))) return {};
  boost::crc_optimal<64, 0x42F0E1EBA9EA3693U, ~0ULL, ~0ULL, true, true> sum;  // CRC-64 of xz
  std::ifstream in(file, std::ios::binary);
  std::string block(std::size_t{1} << 16U, '\0');
  while (in.read(block.data(), std::ssize(block)).gcount() > 0) {
    sum.process_bytes(block.data(), static_cast<std::size_t>(in.gcount()));
  }
  return in.eof() && !in.bad() ? fmt::format("{:016x}", sum.checksum()) : "";
}

std::string file_stem(std::string_view name) {
  constexpr std::size_t longest = 120;  // bytes, well within the 255 that file systems allow
  std::string stem;
  for (const char32_t c : decode_utf8(printable(name))) {
    if (stem.size() >= longest) break;
    const bool hides_or_climbs = c == '.' && (stem.empty() || stem.back() == '.');
    const bool reads_as_option = c == '-' && stem.empty();
    stem +=
        suits_a_file_name(c) && !hides_or_climbs && !reads_as_option ? encode_utf8({&c, 1}) : "_";
  }
  if (!stem.empty() && stem == name) return stem;
  boost::crc_32_type hash;
  hash.process_bytes(name.data(), name.size());
  return fmt::format("{}_{:08x}", stem, hash.checksum());
}

}  // namespace fdverify::reports
