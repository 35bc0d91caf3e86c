#pragma once

#include <filesystem>
#include <vector>

#include "base/socket_address.hpp"

// What simulators keep in the temporary folder: their control sockets and their private folders.
namespace ttyplc::io {

/// A new address for a control socket, in the place where `ttyplc ctl` looks.
SocketAddress new_default_address();
/// The default addresses at which this user's simulators are listening.
std::vector<SocketAddress> find_running();

/// A new folder whose path is short enough for a socket. The destructor removes it and its
/// contents.
class PrivateFolder {
 public:
  PrivateFolder();
  PrivateFolder(const PrivateFolder&) = delete;
  PrivateFolder& operator=(const PrivateFolder&) = delete;
  ~PrivateFolder();

  [[nodiscard]] const std::filesystem::path& path() const { return path_; }

 private:
  std::filesystem::path path_;
};

}  // namespace ttyplc::io
