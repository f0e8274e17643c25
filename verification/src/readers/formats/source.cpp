#include "readers/formats/source.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "fdverify/error.hpp"
#include "readers/text.hpp"

namespace fdverify {

Source::Source(std::filesystem::path file, const std::filesystem::path& folder, double limit_bytes)
    : file_(std::move(file)),
      folder_(folder.empty() ? "." : folder),
      limit_(limit_bytes),
      left_(limit_bytes) {}

void Source::spend(double bytes) {
  constexpr double most_addressed = 0x1p53;  // whatever the limit, sizes stay exact
  if (!(bytes <= std::min(left_, most_addressed))) {
    throw InputError(fmt::format(
        "its contents would take more than {:g} bytes, the limit for one run; --max-output "
        "raises it",
        limit_));
  }
  left_ -= bytes;
}

std::size_t Source::spend_on_values(double count) {
  spend(count * sizeof(double));
  return static_cast<std::size_t>(count);
}

std::filesystem::path Source::find(std::string_view name) const {
  std::error_code error;
  std::filesystem::path path;
  if (!folder_.empty()) path = canonical(folder_ / name, error);
  if (error || !is_regular_file(path, error)) {
    throw InputError(fmt::format("it names the file '{}', which is not there", name));
  }
  return path;
}

std::string Source::bytes_of(const std::filesystem::path& file) {
  constexpr double least_cost = 1000;  // so that the number of files is bounded too
  std::string bytes = read_bytes(file, limit_);
  spend(std::max(static_cast<double>(bytes.size()), least_cost));
  return bytes;
}

void Source::follow(std::string_view name, Dataset& dataset,
                    void (*read)(std::string_view, Source&, Dataset&)) {
  constexpr std::size_t deepest = 8;  // a series of blocks of pieces needs 3
  const std::filesystem::path path = find(name);
  if (followed_.size() == deepest || std::ranges::count(followed_, path) > 0) {
    throw InputError(fmt::format("it names '{}' in a circle, or too deep a chain", name));
  }
  Source inner = *this;
  inner.file_ = path;
  inner.folder_ = (folder_ / name).parent_path();
  inner.followed_.push_back(path);
  try {
    read(inner.bytes_of(path), inner, dataset);
  } catch (const InputError& error) {
    throw InputError(fmt::format("in '{}', {}", name, error.what()));
  }
  left_ = inner.left_;
}

}  // namespace fdverify
