#include "sim/io/linux/path_lock.hpp"

#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/un.h>

#include <algorithm>
#include <optional>

#include "base/random.hpp"
#include "base/text.hpp"
#include "base/user_error.hpp"

namespace ttyplc::io {
namespace {

/// The lock is an abstract socket that is named after the path. Only one process can bind it, and
/// the kernel frees it when that process ends, even after `kill -9`.
std::optional<sockaddr_un> lock_address(const std::filesystem::path& path) {
  struct stat folder{};
  if (::stat(path.parent_path().c_str(), &folder) != 0) return std::nullopt;
  const std::string name = fmt::format("ttyplc-link-{:x}-{:x}-{:x}", folder.st_dev, folder.st_ino,
                                       Random(0, path.filename().string()).next());
  sockaddr_un address{.sun_family = AF_UNIX};
  std::ranges::copy(name, std::begin(address.sun_path) + 1);
  return address;
}

Descriptor lock_socket() {
  return Descriptor(::socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC | SOCK_NONBLOCK, 0));
}

}  // namespace

Descriptor lock_path(const std::filesystem::path& path) {
  if (auto address = lock_address(path)) {
    Descriptor socket = lock_socket();
    if (socket.is_open() &&
        ::bind(socket.get(), reinterpret_cast<sockaddr*>(&*address), sizeof *address) == 0) {
      ::listen(socket.get(), 0);  // for is_path_locked(); no connection is ever accepted
      return socket;
    }
    if (errno == EADDRINUSE) return Descriptor();
  }
  throw UserError("cannot lock {}: {}", printable(path.string()), last_error());
}

bool is_path_locked(const std::filesystem::path& path) {
  auto address = lock_address(path);
  const Descriptor socket = lock_socket();
  return address && socket.is_open() &&
         (::connect(socket.get(), reinterpret_cast<sockaddr*>(&*address), sizeof *address) == 0 ||
          errno == EAGAIN);
}

}  // namespace ttyplc::io
