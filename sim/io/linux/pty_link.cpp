#include "sim/io/linux/pty_link.hpp"

#include <sys/stat.h>

#include <tuple>

#include "base/files.hpp"
#include "base/text.hpp"
#include "base/user_error.hpp"
#include "sim/io/linux/path_lock.hpp"

namespace ttyplc::io {
namespace {

namespace fs = std::filesystem;

std::string shown(const fs::path& path) { return printable(path.string()); }

Descriptor lock_link_path(const fs::path& path) {
  struct stat folder{};
  if (::stat(path.parent_path().c_str(), &folder) != 0) {
    throw UserError("cannot put a link in {}: {}{}", shown(path.parent_path()), last_error(),
                    path.string().find("/~/") == std::string::npos ? "" : ". Write $HOME for ~");
  }
  if (Descriptor lock = lock_path(path); lock.is_open()) return lock;
  throw UserError(
      "{} is in use by a running ttyplc, or by another device. Stop that one, or choose another "
      "path with "
      "--port pty:PATH",
      shown(path));
}

bool is_own_folder(const fs::path& path) {
  struct stat found{};
  return ::lstat(path.c_str(), &found) == 0 && S_ISDIR(found.st_mode) && found.st_uid == geteuid();
}

bool leads_to_pty(const fs::path& link) {
  std::error_code ignored;
  return fs::read_symlink(link, ignored).parent_path() == "/dev/pts";
}

/// This is true of a link that is in use too, once the shim has touched its pty.
bool is_outdated(const fs::path& path) {
  struct stat link{};
  struct stat target{};
  if (::lstat(path.c_str(), &link) != 0 || !S_ISLNK(link.st_mode)) return false;
  if (::stat(path.c_str(), &target) != 0) return errno == ENOENT;
  return leads_to_pty(path) && std::tie(target.st_ctim.tv_sec, target.st_ctim.tv_nsec) >
                                   std::tie(link.st_mtim.tv_sec, link.st_mtim.tv_nsec);
}

/// The caller has the lock. A link to `own_node` is always stale, because that pty has only just
/// been made.
void remove_stale_link(const fs::path& path, const std::string& own_node) {
  std::error_code ignored;
  if (!exists(fs::symlink_status(path, ignored))) return;
  if (!is_outdated(path) && fs::read_symlink(path, ignored) != own_node) {
    throw UserError(
        "{} exists, and is not a stale link, so it is left alone. Remove it, or choose another "
        "path with --port pty:PATH",
        shown(path));
  }
  if (::unlink(path.c_str()) != 0) {
    throw UserError("cannot remove the stale link {}: {}", shown(path), last_error());
  }
}

}  // namespace

bool is_stale_link(const fs::path& path) { return is_outdated(path) && !is_path_locked(path); }

void remove_stale_links(const fs::path& folder) {
  if (!is_own_folder(folder)) return;
  std::error_code error;
  for (fs::directory_iterator entry(folder, error), end; entry != end; entry.increment(error)) {
    const fs::path& path = entry->path();
    if (!leads_to_pty(path) || !is_stale_link(path)) continue;
    // A simulator that is starting may be replacing the link.
    if (const Descriptor lock = lock_path(path); lock.is_open() && is_outdated(path))
      ::unlink(path.c_str());
  }
}

fs::path default_link_folder() { return temporary_folder() / fmt::format("ttyplc-{}", geteuid()); }

fs::path default_link_path(std::string_view device) { return default_link_folder() / device; }

void refuse_foreign_default_folder(const fs::path& path) {
  const fs::path folder = default_link_folder();
  std::error_code ignored;
  const bool is_inside = fs::absolute(path, ignored).lexically_normal().parent_path() ==
                         fs::absolute(folder, ignored).lexically_normal();
  if (is_inside && exists(fs::symlink_status(folder, ignored)) && !is_own_folder(folder)) {
    throw UserError(
        "{} is not a folder of yours, so nothing in it is used. Have it removed, or set TMPDIR to "
        "another folder",
        shown(folder));
  }
}

fs::path prepare_default_link_path(std::string_view device) {
  fs::path path = default_link_path(device);
  const fs::path folder = path.parent_path();
  // Others may follow the links in it, whatever the umask, and only its owner may change them.
  if (::mkdir(folder.c_str(), 0755) == 0) ::chmod(folder.c_str(), 0755);
  if (!is_own_folder(folder)) {
    throw UserError(
        "{} cannot be made, or is not a folder of yours. Choose a path with --port pty:PATH",
        shown(folder));
  }
  return path;
}

PtyLink::PtyLink(const fs::path& path)
    : path_(fs::absolute(path).lexically_normal()), lock_(lock_link_path(path_)) {}

void PtyLink::point_at(std::string node) {
  remove_stale_link(path_, node);
  if (::symlink(node.c_str(), path_.c_str()) != 0) {
    throw UserError("cannot make the link {}: {}", shown(path_), last_error());
  }
  node_ = std::move(node);
}

void PtyLink::remove() noexcept {
  std::error_code ignored;
  if (!node_.empty() && fs::read_symlink(path_, ignored) == node_) fs::remove(path_, ignored);
  node_.clear();
}

}  // namespace ttyplc::io
