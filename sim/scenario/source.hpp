#pragma once

#include <filesystem>
#include <map>
#include <optional>
#include <string>

#include "base/result.hpp"

namespace ttyplc {

inline constexpr std::size_t largest_file_mib = 4;

/// Where the files lie that a scenario names. A name that is no file there may be a built-in's.
class Folder {
 public:
  /// With none, it has only the built-in files.
  explicit Folder(std::optional<std::filesystem::path> path = {}) : path_(std::move(path)) {}

  /// A file's bytes.
  Result<std::string> read(const std::string& name);
  /// As the user would find it, from where they are.
  [[nodiscard]] std::string shown(const std::string& name) const;
  /// Each name that was read from disk, with its full path.
  [[nodiscard]] const std::map<std::string, std::string>& files() const { return files_; }

 private:
  std::optional<std::filesystem::path> path_;
  std::map<std::string, std::string> files_;
};

struct Source {
  std::string yaml;  ///< in UTF-8
  Folder folder;
};

/// The scenario in this file, or else the built-in of this name.
Result<Source> read_source(const std::string& name);

}  // namespace ttyplc
