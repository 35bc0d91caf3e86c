#pragma once

#include <filesystem>
#include <string>
#include <string_view>

#include "base/descriptor.hpp"

namespace ttyplc::io {

/// Where a device's link goes when no path is given.
std::filesystem::path default_link_path(std::string_view device);
/// The same path. Also makes its folder, and checks that the user owns it.
std::filesystem::path prepare_default_link_path(std::string_view device);

/// Whether this is a link to nothing, or to a pty that is younger than the link. A freed pty's
/// number is reused at once, so a dead simulator's link may lead to somebody's terminal.
bool is_stale_link(const std::filesystem::path& path);

/// A symbolic link to a pty. Its path stays locked while this object exists.
class PtyLink {
 public:
  explicit PtyLink(const std::filesystem::path& path);
  PtyLink(const PtyLink&) = delete;
  PtyLink& operator=(const PtyLink&) = delete;
  ~PtyLink() { remove(); }

  /// Replaces a stale link. Throws UserError if anything else is at the path.
  void point_at(std::string node);
  void remove() noexcept;

  [[nodiscard]] const std::filesystem::path& path() const { return path_; }

 private:
  std::filesystem::path path_;
  std::string node_;
  Descriptor lock_;
};

}  // namespace ttyplc::io
