#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

// Zip archives, such as .npz and .xlsx. Errors are InputErrors that call the archive "it".

namespace fdverify {

struct ZipMember {
  std::string name{};
  std::string_view stored{};  ///< a view into the archive
  std::uint64_t size = 0;     ///< once expanded
  std::uint64_t checksum = 0;
  bool deflated = false;
};

inline bool is_zip(std::string_view bytes) { return bytes.starts_with("PK\x03\x04"); }

/// The archive's directory, in its own order. Nothing is expanded.
std::vector<ZipMember> zip_members(std::string_view archive);

/// The member's bytes, checked against its size and checksum. More than `limit_bytes` are refused.
std::string unzipped(const ZipMember& member, double limit_bytes);

}  // namespace fdverify
