#include "folder.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <chrono>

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

/// The list is its own lock, and so is only ever changed in place. Where the file system has no
/// locks, work goes on without one.
int lock_list(const fs::path& list) {
  const int lock = open(list.c_str(), O_RDWR | O_CREAT | O_NOFOLLOW | O_CLOEXEC, 0666);
  if (lock < 0) fail_to_write(list.parent_path(), {errno, std::generic_category()});
  if (flock(lock, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK) {
    fmt::print(stderr, "waiting for another fdverify that writes into {}\n",
               one_line(list.parent_path().string()));
    while (flock(lock, LOCK_EX) != 0 && errno == EINTR) {
    }
  }
  return lock;
}

/// The first release listed names without checksums. It wrote a file, listed it and then moved it
/// in, so a file with a later time than the list has been changed or put there since.
bool is_untouched_since_listed(const fs::path& file, const fs::path& list, bool listed_last) {
  using namespace std::chrono;
  const auto when = [](const timespec& t) { return seconds(t.tv_sec) + nanoseconds(t.tv_nsec); };
  struct stat of_file{};
  struct stat of_list{};
  if (lstat(file.c_str(), &of_file) != 0 || lstat(list.c_str(), &of_list) != 0) return false;
  const bool copied = when(of_list.st_ctim) != when(of_list.st_mtim);
  const seconds time_to_arrive(copied || listed_last ? 2 : 0);
  return when(of_file.st_mtim) <= when(of_list.st_mtim) &&
         when(of_file.st_ctim) <= when(of_list.st_ctim) + time_to_arrive;
}

}  // namespace

OutputFolder::OutputFolder(fs::path root, const std::string& owner, std::string_view spared)
    : root_(root.empty() ? "." : std::move(root)),
      list_(root_ / (".fdverify-" + owner)),
      drafts_(fs::absolute(list_).concat("-drafts")) {
  std::error_code error;
  fs::create_directories(root_, error);
  if (error) fail_to_write(root_, error);
  lock_ = lock_list(list_);
  try {
    fs::remove_all(drafts_, error);
    fs::create_directory(drafts_, error);
    if (error) fail_to_write(root_, error);
    withdraw_earlier_files(spared);
  } catch (...) {
    rmdir(drafts_.c_str());
    close(lock_);
    throw;
  }
}

void OutputFolder::withdraw_earlier_files(std::string_view spared) {
  const std::vector<std::string> lines = lines_of(read_back(list_));
  for (const std::string& line : lines) {
    const std::string name = line.substr(0, line.find('\t'));
    const fs::path file = root_ / name;
    const std::string entry = name + '\t' + checksum(file);
    const bool unchanged = line == name
                               ? is_untouched_since_listed(file, list_, &line == &lines.back())
                               : line == entry;
    if (!unchanged || entry.ends_with('\t')) continue;
    if (lies_inside(root_, name) && (spared.empty() || !name.starts_with(spared))) {
      remove_with_empty_parents(root_, name);
    } else {
      entries_.insert(entry);
    }
  }
  std::string kept;
  for (const std::string& entry : entries_) kept += entry + '\n';
  if (ftruncate(lock_, 0) != 0) fail_to_write(list_, {errno, std::generic_category()});
  append_to_file(list_, kept);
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
  const std::string entry = name + '\t' + checksum(draft);
  const std::scoped_lock lock(mutex_);
  append_to_file(list_, entry + '\n');
  entries_.insert(entry);
  std::error_code error;
  if (const fs::file_status status = fs::symlink_status(file, error);
      exists(status) && !is_directory(status) && !entries_.contains(name + '\t' + checksum(file))) {
    set_aside(file);
  }
  fs::create_directories(file.parent_path(), error);
  if (!error) fs::rename(draft, file, error);
  if (error) fail_to_write(file, error);
}

void OutputFolder::set_aside(const fs::path& file) {
  std::error_code error;
  fs::path aside = file.string() + ".orig";
  for (int k = 2; exists(fs::symlink_status(aside, error)); ++k) {
    aside = fmt::format("{}.orig{}", file.string(), k);
  }
  fs::rename(file, aside, error);
  if (error) fail_to_write(file, error);
  notes_.push_back(one_line(fmt::format("{} is not what an earlier run wrote, and is kept as {}",
                                        file.string(), aside.filename().string())));
}

std::vector<std::string> OutputFolder::notes() const {
  constexpr std::size_t most = 10;
  std::vector<std::string> notes = notes_;
  if (notes.size() <= most) return notes;
  notes.resize(most);
  notes.push_back(fmt::format("and {} more are kept in this way", notes_.size() - most));
  return notes;
}

}  // namespace fdverify::reports
