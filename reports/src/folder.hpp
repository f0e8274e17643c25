#pragma once

#include <filesystem>
#include <mutex>
#include <set>
#include <string>
#include <string_view>
#include <vector>

namespace fdverify::reports {

/// An output folder that keeps a list of the files written into it, each with a checksum, so that
/// a file is removed or replaced only if it still is what was written. A file is listed before it
/// appears, and appears whole, so this holds after a kill too. Files are named by relative paths
/// made of file stems, and may be added from several threads.
class OutputFolder {
 public:
  /// Makes the folder and removes what the same owner, such as "run", wrote there before, but for
  /// the files below `spared`. While that owner has the folder open elsewhere it waits, and says so
  /// on standard error. Throws std::runtime_error if the folder cannot be written.
  OutputFolder(std::filesystem::path root, const std::string& owner, std::string_view spared = {});
  ~OutputFolder();
  OutputFolder(const OutputFolder&) = delete;
  OutputFolder& operator=(const OutputFolder&) = delete;

  [[nodiscard]] const std::filesystem::path& root() const { return root_; }

  void write(const std::string& name, std::string_view content);

  /// An absolute path for a file in the making. It is removed unless it is moved in.
  [[nodiscard]] std::filesystem::path new_draft();
  /// An error speaks of the file by the name that it is to have.
  void add_to_draft(const std::filesystem::path& draft, const std::string& name,
                    std::string_view content) const;
  void move_in(const std::filesystem::path& draft, const std::string& name);

  /// What the user should know: that files of theirs were in the way, and where they are now.
  [[nodiscard]] std::vector<std::string> notes() const;

 private:
  void withdraw_earlier_files(std::string_view spared);
  void set_aside(const std::filesystem::path& file);

  std::filesystem::path root_;
  std::filesystem::path list_;
  std::filesystem::path drafts_;
  int lock_ = -1;
  std::mutex mutex_;
  std::size_t draft_count_ = 0;
  std::set<std::string> entries_;  ///< the lines of the list: a name, a tab and a checksum
  std::vector<std::string> notes_;
};

}  // namespace fdverify::reports
