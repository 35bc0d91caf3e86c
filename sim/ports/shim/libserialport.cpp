// libserialport opens a port only if its name starts with /dev/, and if it has a symbolic link in
// /sys/class/tty. No pty has such a link. So the shim gives the library the pty's own name, and
// shows it another link in place of the missing one.

#include <dlfcn.h>
#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <climits>
#include <cstdio>
#include <cstdlib>
#include <cstring>

// On 32-bit systems lstat() has several layouts, and the C library's header renames it.
#ifdef __LP64__

namespace {

// The library only looks for "usb" and "bluetooth" in the link's text.
constexpr const char* any_link = "/proc/self";

bool starts_with(const char* text, const char* start) {
  return std::strncmp(text, start, std::strlen(start)) == 0;
}

/// Opening the pty to look for our mark would count as a host's visit. But unlike a terminal, one
/// of ours is open to all users.
bool is_our_pty(const char* path) {
  struct stat node{};
  return starts_with(path, "/dev/pts/") && stat(path, &node) == 0 && (node.st_mode & 0777U) == 0666;
}

/// Call this after a call on `path` has failed.
bool is_missing_sysfs_link(const char* path) {
  if (errno != ENOENT || !starts_with(path, "/sys/class/tty/pts/")) return false;
  std::array<char, 32> node{};
  static_cast<void>(
      std::snprintf(node.data(), node.size(), "/dev/%s", path + std::strlen("/sys/class/tty/")));
  return is_our_pty(node.data());
}

int link_status(const char* path, void* buffer) {
  auto* const status = static_cast<struct stat*>(buffer);
  const int result = fstatat(AT_FDCWD, path, status, AT_SYMLINK_NOFOLLOW);
  return result != 0 && is_missing_sysfs_link(path)
             ? fstatat(AT_FDCWD, any_link, status, AT_SYMLINK_NOFOLLOW)
             : result;
}

}  // namespace

// These do not look for the originals with dlsym(). That may allocate memory, and some allocators
// call readlink() while they start. The names are the C library's.
// NOLINTBEGIN(readability-inconsistent-declaration-parameter-name,readability-identifier-naming)
// NOLINTBEGIN(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp)
extern "C" {

int lstat(const char* path, struct stat* status) noexcept { return link_status(path, status); }
int lstat64(const char* path, struct stat64* status) noexcept { return link_status(path, status); }

// The same, for a library that was built before glibc 2.33.
int __lxstat(int /*version*/, const char* path, void* status) { return link_status(path, status); }
int __lxstat64(int /*version*/, const char* path, void* status) {
  return link_status(path, status);
}

ssize_t readlink(const char* path, char* text, size_t size) noexcept {
  const ssize_t result = readlinkat(AT_FDCWD, path, text, size);
  return result < 0 && is_missing_sysfs_link(path) ? readlinkat(AT_FDCWD, any_link, text, size)
                                                   : result;
}

/// Version 0.1.1 does not follow a symbolic link to the port.
int sp_get_port_by_name(const char* name, void** port) {
  void* function = dlsym(RTLD_NEXT, "sp_get_port_by_name");
  // RTLD_NEXT does not find a library that a plug-in has loaded for itself.
  if (void* library = dlopen("libserialport.so.0", RTLD_LAZY | RTLD_NOLOAD)) {
    if (function == nullptr) function = dlsym(library, "sp_get_port_by_name");
    dlclose(library);
  }
  constexpr int not_supported = -4;  // SP_ERR_SUPP
  if (function == nullptr) return not_supported;
  std::array<char, PATH_MAX> node{};
  if (name != nullptr && realpath(name, node.data()) != nullptr && is_our_pty(node.data()))
    name = node.data();
  return reinterpret_cast<decltype(&sp_get_port_by_name)>(function)(name, port);
}
}
// NOLINTEND(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp)
// NOLINTEND(readability-inconsistent-declaration-parameter-name,readability-identifier-naming)

#endif
