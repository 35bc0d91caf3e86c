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

/// Throws UserError if the path is in the folder for default links, and that is not this user's
/// own. Its owner could put a link to anything there.
void refuse_foreign_default_folder(const std::filesystem::path& path);

/// Whether this is a link that no simulator serves, and that leads to nothing or to a pty that is
/// younger than the link. A freed pty's number is reused at once, so a dead simulator's link may
/// lead to somebody's terminal.
bool is_stale_link(const std::filesystem::path& path);
/// Removes the stale links to ptys from a folder, if it is this user's own.
void remove_stale_links(const std::filesystem::path& folder);
std::filesystem::path default_link_folder();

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
