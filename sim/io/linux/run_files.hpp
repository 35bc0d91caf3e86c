#pragma once

#include <filesystem>
#include <string_view>
#include <vector>

#include "base/descriptor.hpp"
#include "base/socket_address.hpp"

// What simulators keep in the temporary folder: their control sockets and their private folders.
namespace ttyplc::io {

/// A new address for a control socket, in the place where `ttyplc ctl` looks.
SocketAddress new_default_address();
/// The default addresses at which this user's simulators are listening.
std::vector<SocketAddress> find_running();
/// Removes the sockets, links and private folders that this user's killed simulators have left.
void remove_leftovers();

/// A new folder whose path is short enough for a socket. The destructor removes it and its
/// contents.
class PrivateFolder {
 public:
  /// No port can have this name.
  static constexpr std::string_view control_socket = "control.sock";

  PrivateFolder();
  PrivateFolder(const PrivateFolder&) = delete;
  PrivateFolder& operator=(const PrivateFolder&) = delete;
  ~PrivateFolder();

  [[nodiscard]] const std::filesystem::path& path() const { return path_; }

 private:
  std::filesystem::path path_;
  Descriptor lock_;  ///< tells remove_leftovers() that the folder is in use
};

}  // namespace ttyplc::io
