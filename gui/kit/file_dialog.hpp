#pragma once

#include <functional>
#include <string>
#include <vector>

#include "base/result.hpp"

namespace ttyplc::gui {

/// Asks for a file's name, over the whole window. It stays open until the file has been dealt with,
/// so a bad name loses nothing.
class FileDialog {
 public:
  using Use = std::function<Result<void>(const std::string& path)>;

  void open(std::string title, Use use);
  /// Replaces a file only once the user has agreed to.
  void save(std::string title, std::string name, std::string contents);
  /// Returns the path of a file that has just been saved, or empty.
  std::string draw();

 private:
  void show(std::string title, std::string name, Use use, bool saves);
  void enter(const std::string& folder);
  void draw_folder();
  /// Returns true if the file was opened or saved.
  bool accept();

  std::string title_;
  std::string folder_;
  std::vector<std::string> entries_;  ///< a folder's name ends with a slash
  std::string name_;
  std::string error_;
  std::string path_to_replace_;  ///< an existing file, which a second press replaces
  Use use_;
  bool saves_ = false;
  bool is_new_ = false;
};

}  // namespace ttyplc::gui
