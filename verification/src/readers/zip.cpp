#include "readers/zip.hpp"

#include <fmt/core.h>
#include <zlib.h>

#include "readers/bytes.hpp"
#include "readers/compression.hpp"

// An archive ends in a record that points to its directory, whose entries point to the members.
// Numbers too large for their fields stand in Zip64 records.

namespace fdverify {
namespace {

constexpr std::uint64_t see_zip64 = 0xFFFFFFFF;

std::uint64_t zip_field(std::string_view record, std::uint64_t offset, std::size_t size) {
  return unsigned_from(bytes_at(record, offset, size));
}

std::string_view zip_directory(std::string_view archive) {
  const std::size_t end = archive.rfind("PK\x05\x06");
  if (end == archive.npos) throw InputError("it is cut short: its zip directory is missing");
  constexpr std::size_t locator_size = 20;
  if (end >= locator_size && archive.substr(end - locator_size).starts_with("PK\x06\x07")) {
    const std::string_view record = bytes_at(archive, zip_field(archive, end - 12, 8), 56);
    return bytes_at(archive, zip_field(record, 48, 8), zip_field(record, 40, 8));
  }
  return bytes_at(archive, zip_field(archive, end + 16, 4), zip_field(archive, end + 12, 4));
}

std::string_view zip64_numbers(std::string_view extras) {
  while (extras.size() >= 4) {
    const std::string_view head = take_bytes(extras, 4);
    const std::string_view body = take_bytes(extras, zip_field(head, 2, 2));
    if (zip_field(head, 0, 2) == 1) return body;
  }
  return {};
}

}  // namespace

std::vector<ZipMember> zip_members(std::string_view archive) {
  std::vector<ZipMember> members;
  for (std::string_view directory = zip_directory(archive); !directory.empty();) {
    const std::string_view entry = take_bytes(directory, 46);
    if (!entry.starts_with("PK\x01\x02")) throw InputError("its zip directory is damaged");
    ZipMember member{.name = std::string(take_bytes(directory, zip_field(entry, 28, 2))),
                     .checksum = zip_field(entry, 16, 4)};
    std::string_view wide = zip64_numbers(take_bytes(directory, zip_field(entry, 30, 2)));
    take_bytes(directory, zip_field(entry, 32, 2));  // a comment
    const auto number_at = [&](std::size_t offset) {
      const std::uint64_t narrow = zip_field(entry, offset, 4);
      return narrow == see_zip64 ? unsigned_from(take_bytes(wide, 8)) : narrow;
    };
    member.size = number_at(24);
    const std::uint64_t stored_size = number_at(20);
    const std::uint64_t start = number_at(42);

    const std::uint64_t method = zip_field(entry, 10, 2);
    const bool encrypted = (zip_field(entry, 8, 2) & 1U) != 0;
    member.deflated = method == Z_DEFLATED;
    if (encrypted || (method != 0 && !member.deflated)) {
      throw InputError(
          fmt::format("its member '{}' is encrypted, or compressed by another method than deflate",
                      member.name));
    }
    const std::string_view local = bytes_at(archive, start, 30);
    member.stored =
        bytes_at(archive, start + local.size() + zip_field(local, 26, 2) + zip_field(local, 28, 2),
                 stored_size);
    members.push_back(std::move(member));
  }
  return members;
}

std::string unzipped(const ZipMember& member, double limit_bytes) {
  const auto size = static_cast<double>(member.size);
  if (size > limit_bytes) {
    throw InputError(fmt::format("its member '{}' expands to {} bytes, past the limit of {:g}",
                                 member.name, member.size, limit_bytes));
  }
  std::string bytes =
      member.deflated ? inflated(member.stored, Wrapper::none, size) : std::string(member.stored);
  if (bytes.size() != member.size ||
      crc32_z(0, reinterpret_cast<const Bytef*>(bytes.data()), bytes.size()) != member.checksum) {
    throw InputError(fmt::format("its member '{}' is damaged", member.name));
  }
  return bytes;
}

}  // namespace fdverify
