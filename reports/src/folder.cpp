#include "folder.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/file.h>
#include <unistd.h>

#include <algorithm>

#include "files.hpp"
#include "unicode.hpp"

namespace fdverify::reports {
namespace {

namespace fs = std::filesystem;

/// The list may have come with someone else's folder, so it is not trusted to stay inside.
bool lies_inside(const fs::path& root, const fs::path& name) {
  if (name.empty() || name.is_absolute()) return false;
  std::error_code error;
  fs::path reached = root;
  for (const fs::path& part : name.parent_path()) {
    reached /= part;
    if (part == ".." || fs::is_symlink(reached, error)) return false;
  }
  return true;
}

void remove_with_empty_parents(const fs::path& root, const fs::path& name) {
  const fs::path file = root / name;
  if (unlink(file.c_str()) != 0 && errno != ENOENT && errno != EISDIR && errno != ENOTDIR) {
    fail_to_write(file, {errno, std::generic_category()});
  }
  for (fs::path parent = name.parent_path(); !parent.empty(); parent = parent.parent_path()) {
    if (rmdir((root / parent).c_str()) != 0) break;
  }
}

}  // namespace

OutputFolder::OutputFolder(fs::path root, const std::string& owner, std::string_view spared)
    : root_(root.empty() ? "." : std::move(root)),
      list_(root_ / (".fdverify-" + owner)),
      drafts_(fs::absolute(root_) / ".fdverify-drafts") {
  std::error_code error;
  fs::create_directories(root_, error);
  if (error) fail_to_write(root_, error);
  // Where the file system has no locks, work goes on without one.
  lock_ = open(root_.c_str(), O_RDONLY | O_CLOEXEC);
  flock(lock_, LOCK_EX);
  try {
    if (const auto time = fs::last_write_time(list_, error); !error) last_used_ = time;
    fs::remove_all(drafts_, error);
    fs::create_directory(drafts_, error);
    if (error) fail_to_write(root_, error);

    std::string kept;
    for (const std::string& name : lines_of(read_back(list_))) {
      if (!spared.empty() && name.starts_with(spared)) {
        kept += name + '\n';
      } else if (lies_inside(root_, name)) {
        remove_with_empty_parents(root_, name);
      }
    }
    write_file(list_, kept);
  } catch (...) {
    rmdir(drafts_.c_str());
    close(lock_);
    throw;
  }
}

OutputFolder::~OutputFolder() {
  std::error_code ignored;
  fs::remove_all(drafts_, ignored);
  close(lock_);
}

void OutputFolder::write(const std::string& name, std::string_view content) {
  const fs::path draft = new_draft();
  add_to_draft(draft, name, content);
  move_in(draft, name);
}

void OutputFolder::add_to_draft(const fs::path& draft, const std::string& name,
                                std::string_view content) const {
  try {
    append_to_file(draft, content);
  } catch (const std::runtime_error& error) {
    throw std::runtime_error(replace_all(error.what(), draft.string(), (root_ / name).string()));
  }
}

fs::path OutputFolder::new_draft() {
  const std::scoped_lock lock(mutex_);
  return drafts_ / std::to_string(++draft_count_);
}

void OutputFolder::move_in(const fs::path& draft, const std::string& name) {
  const fs::path file = root_ / name;
  set_aside(name);
  adopt(name);
  std::error_code error;
  fs::create_directories(file.parent_path(), error);
  if (!error) fs::rename(draft, file, error);
  if (error) fail_to_write(file, error);
}

void OutputFolder::adopt(const std::string& name) { append_to_file(list_, name + '\n'); }

/// This owner's files are gone by now, so one that is still there is somebody else's. Subfolders
/// are named after cases, and hold nobody else's files by these names.
void OutputFolder::set_aside(const std::string& name) {
  const fs::path file = root_ / name;
  std::error_code error;
  if (fs::path(name).has_parent_path() || !fs::is_regular_file(file, error)) return;
  fs::path aside = file.string() + ".orig";
  for (int k = 2; fs::exists(aside, error); ++k) aside = fmt::format("{}.orig{}", file.string(), k);
  fs::rename(file, aside, error);
  if (error) fail_to_write(file, error);
  const std::scoped_lock lock(mutex_);
  notes_.push_back(fmt::format("{} was not written by an earlier run, and is kept as {}",
                               file.string(), aside.filename().string()));
}

}  // namespace fdverify::reports
