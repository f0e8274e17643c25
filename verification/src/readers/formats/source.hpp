#pragma once

#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

#include "readers/dataset/dataset.hpp"

namespace fdverify {

/// Where a solution comes from, and how much more memory reading it may take.
class Source {
 public:
  /// Bytes with no file behind them, which therefore cannot name other files.
  explicit Source(double limit_bytes) : limit_(limit_bytes), left_(limit_bytes) {}
  Source(std::filesystem::path file, const std::filesystem::path& folder, double limit_bytes);

  /// Call before allocating by a size that a file states. Throws InputError past the limit.
  void spend(double bytes);
  /// The same for so many doubles. Returns their number.
  std::size_t spend_on_values(double count);
  [[nodiscard]] double left() const { return left_; }

  /// The file that is being read; empty if there is none.
  [[nodiscard]] const std::filesystem::path& file() const { return file_; }
  /// For bytes that were unpacked, and so are no longer those of the file.
  void forget_file() { file_.clear(); }
  /// An ordinary file that this one names. Throws InputError if there is none.
  [[nodiscard]] std::filesystem::path find(std::string_view name) const;
  std::string bytes_of(const std::filesystem::path& file);

  /// Lets `read` add a file that this one names to the dataset. Files that name each other in a
  /// circle are refused.
  void follow(std::string_view name, Dataset& dataset,
              void (*read)(std::string_view bytes, Source&, Dataset&));

 private:
  std::filesystem::path file_;
  std::filesystem::path folder_;
  std::vector<std::filesystem::path> followed_;
  double limit_;
  double left_;
};

}  // namespace fdverify
