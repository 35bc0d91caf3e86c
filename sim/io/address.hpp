#pragma once

#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

#include "base/result.hpp"

namespace ttyplc::control {

/// Where the control API listens.
struct Address {
  std::string path;  ///< empty for TCP
  std::string host;
  int port = 0;

  [[nodiscard]] bool is_tcp() const { return path.empty(); }
  /// "127.0.0.1:8000", or "[::1]:8000".
  [[nodiscard]] std::string authority() const;
};

/// Reads unix:PATH or tcp:[HOST:]PORT.
Result<Address> parse_address(std::string_view text);
std::string to_string(const Address& address);

/// A new one in the temporary folder, where `ttyplc ctl` looks.
Address new_usual_address();
/// Those of the user's own there at which a simulator listens.
std::vector<Address> find_running();

/// A new folder, short enough for a socket, that goes with this and takes its contents along.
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

}  // namespace ttyplc::control
