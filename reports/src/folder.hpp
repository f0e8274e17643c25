#pragma once

#include <filesystem>
#include <mutex>
#include <string>
#include <string_view>
#include <vector>

namespace fdverify::reports {

/// An output folder that keeps a list of the files written into it, so that a later run removes
/// those and no others. A file is listed before it appears, and appears whole, so this holds after
/// a kill too. The folder is locked against other processes while this lives. Files are named by
/// relative paths made of file stems, and may be added from several threads.
class OutputFolder {
 public:
  /// Makes the folder and removes what the same owner, such as "run", wrote there before, but for
  /// the files below `spared`. Throws std::runtime_error if it cannot be written.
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

  /// Lists a file that another part of the program wrote.
  void adopt(const std::string& name);

  /// When this owner last opened or added to the folder, before now.
  [[nodiscard]] std::filesystem::file_time_type last_used() const { return last_used_; }

  /// What the user should know: that a file of theirs was in the way, and where it is now.
  [[nodiscard]] const std::vector<std::string>& notes() const { return notes_; }

 private:
  void set_aside(const std::string& name);

  std::filesystem::path root_;
  std::filesystem::path list_;
  std::filesystem::path drafts_;
  std::filesystem::file_time_type last_used_ = std::filesystem::file_time_type::max();
  int lock_ = -1;
  std::mutex mutex_;
  std::size_t draft_count_ = 0;
  std::vector<std::string> notes_;
};

}  // namespace fdverify::reports
