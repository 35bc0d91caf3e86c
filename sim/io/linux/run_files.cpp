#include "sim/io/linux/run_files.hpp"

#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <csignal>
#include <cstdlib>

#include "base/files.hpp"
#include "base/random.hpp"
#include "base/text.hpp"
#include "base/user_error.hpp"
#include "base/wall_clock.hpp"
#include "sim/io/socket.hpp"

namespace ttyplc::io {
namespace {

namespace fs = std::filesystem;

// A socket's path has 107 bytes at most, and this leaves room for the rest of it.
constexpr std::size_t max_folder_bytes = 70;

fs::path short_temporary_folder() {
  const fs::path folder = fs::absolute(temporary_folder());
  return folder.string().size() <= max_folder_bytes ? folder : "/tmp";
}

/// Simulators with different TMPDIRs get different prefixes. So they do not see each other, even
/// if both fall back to /tmp.
std::string socket_name_prefix() {
  const fs::path wanted = fs::absolute(temporary_folder());
  const std::string mark = short_temporary_folder() == wanted
                               ? ""
                               : fmt::format("{:x}.", Random(0, wanted.string()).next());
  return fmt::format("ttyplc-{}.{}pid", geteuid(), mark);
}

bool is_own_socket(const fs::path& path) {
  struct stat found{};
  return ::lstat(path.c_str(), &found) == 0 && S_ISSOCK(found.st_mode) && found.st_uid == geteuid();
}

}  // namespace

SocketAddress new_default_address() {
  // Containers that share a folder may have the same process numbers.
  const auto ticks = static_cast<unsigned>(WallClock::now().time_since_epoch().count());
  return {.path = short_temporary_folder() /
                  fmt::format("{}{}-{}", socket_name_prefix(), getpid(), lower(hex(ticks, 6)))};
}

std::vector<SocketAddress> find_running() {
  std::vector<SocketAddress> running;
  const std::string prefix = socket_name_prefix();
  std::error_code ignored;
  for (const auto& entry : fs::directory_iterator(short_temporary_folder(), ignored)) {
    const std::string name = entry.path().filename();
    if (!name.starts_with(prefix) || !is_own_socket(entry)) continue;
    const SocketAddress address{.path = entry.path()};
    if (is_listening_at(address)) {
      running.push_back(address);
      continue;
    }
    // The simulator may be starting, so remove the socket only if its process is gone.
    const auto process =
        parse_digits(name.substr(prefix.size(), name.rfind('-') - prefix.size()), 10);
    if (process && ::kill(static_cast<pid_t>(*process), 0) != 0 && errno == ESRCH)
      fs::remove(entry, ignored);
  }
  std::ranges::sort(running, {}, &SocketAddress::path);
  return running;
}

PrivateFolder::PrivateFolder() {
  std::string name = short_temporary_folder() / "ttyplc-run-XXXXXX";
  if (mkdtemp(name.data()) == nullptr)
    throw UserError("cannot make {}: {}", printable(name), last_error());
  // A host that drops its privileges may still follow a link whose name it was given.
  ::chmod(name.c_str(), 0711);
  path_ = name;
}

PrivateFolder::~PrivateFolder() {
  std::error_code ignored;
  fs::remove_all(path_, ignored);
}

}  // namespace ttyplc::io
