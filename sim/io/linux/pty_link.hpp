#pragma once

#include <filesystem>
#include <string>
#include <string_view>

#include "base/descriptor.hpp"

namespace ttyplc::io {

/// Where a device's link goes when no path is given.
std::filesystem::path default_link_path(std::string_view device);
/// The same, once its folder is there and is the user's own.
std::filesystem::path prepare_default_link_path(std::string_view device);

/// Whether this is a link to nothing, or to a pty that is younger than the link. A freed pty's
/// number is reused at once, so a dead simulator's link may well lead to somebody's terminal.
bool is_stale_link(const std::filesystem::path& path);

/// A path that is claimed for a link to a pty, for as long as this lives.
class PtyLink {
 public:
  explicit PtyLink(const std::filesystem::path& path);
  PtyLink(const PtyLink&) = delete;
  PtyLink& operator=(const PtyLink&) = delete;
  ~PtyLink() { withdraw(); }

  /// It replaces a stale link and nothing else.
  void point_at(std::string node);
  void withdraw() noexcept;

  [[nodiscard]] const std::filesystem::path& path() const { return path_; }

 private:
  std::filesystem::path path_;
  std::string node_;
  Descriptor claim_;
};

}  // namespace ttyplc::io
