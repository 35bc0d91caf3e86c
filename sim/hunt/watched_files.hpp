#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "sim/io/linux/run_files.hpp"

namespace ttyplc::hunt {

/// The files of `--watch`, for one trial. If the command names a file, the trial gets a copy of its
/// own. Any other file is used where it is, and is put back as it was afterwards.
class WatchedFiles {
 public:
  /// Changes the command to name the copies. Throws UserError.
  WatchedFiles(const std::vector<std::string>& paths, std::vector<std::string>& command);
  WatchedFiles(const WatchedFiles&) = delete;
  WatchedFiles& operator=(const WatchedFiles&) = delete;
  ~WatchedFiles();

  /// Whether the command names them all, so that trials can run at the same time.
  static bool can_be_copied(const std::vector<std::string>& paths,
                            std::vector<std::string> command);

  /// The folder of the copies, or an empty text.
  [[nodiscard]] std::string folder() const { return folder_ ? folder_->path().string() : ""; }
  /// What the host has added to them, or all of a file that it has changed in another way.
  [[nodiscard]] std::vector<std::string> new_lines() const;

 private:
  struct File {
    std::string path;
    std::optional<std::string> old_bytes;  ///< none if it was not there
    bool is_copy = false;
  };

  std::unique_ptr<io::PrivateFolder> folder_;
  std::vector<File> files_;
};

}  // namespace ttyplc::hunt
