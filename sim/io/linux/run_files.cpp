#include "sim/io/linux/run_files.hpp"

#include <dirent.h>
#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cstdlib>
#include <memory>

#include "base/files.hpp"
#include "base/random.hpp"
#include "base/text.hpp"
#include "base/user_error.hpp"
#include "base/wall_clock.hpp"
#include "sim/io/linux/pty_link.hpp"
#include "sim/io/socket.hpp"

namespace ttyplc::io {
namespace {

namespace fs = std::filesystem;

// A socket's path has 107 bytes at most, and this leaves room for the rest of it.
constexpr std::size_t max_folder_bytes = 70;
constexpr std::string_view private_folder_prefix = "ttyplc-run-";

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

/// Every run calls this, and fs::directory_iterator takes too long over a full /tmp.
std::vector<fs::path> entries_starting_with(std::string_view prefix) {
  const fs::path folder = short_temporary_folder();
  std::vector<fs::path> found;
  const auto close = [](DIR* each) { ::closedir(each); };
  const std::unique_ptr<DIR, decltype(close)> entries(::opendir(folder.c_str()), close);
  while (const dirent* entry = entries ? ::readdir(entries.get()) : nullptr) {
    if (std::string_view(entry->d_name).starts_with(prefix))
      found.push_back(folder / entry->d_name);
  }
  return found;
}

Descriptor open_folder(const fs::path& path) {
  return Descriptor(::open(path.c_str(), O_RDONLY | O_DIRECTORY | O_NOFOLLOW | O_CLOEXEC));
}

/// Removes only what a simulator puts there, so a folder that has anything else in it stays.
void remove_if_abandoned(const fs::path& folder) {
  const Descriptor lock = open_folder(folder);
  struct stat found{};
  if (!lock.is_open() || ::fstat(lock.get(), &found) != 0 || found.st_uid != geteuid() ||
      ::flock(lock.get(), LOCK_EX | LOCK_NB) != 0)
    return;
  remove_stale_links(folder);
  const SocketAddress control{.path = folder / PrivateFolder::control_socket};
  if (is_own_socket(control.path) && !is_listening_at(control)) ::unlink(control.path.c_str());
  ::rmdir(folder.c_str());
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
  for (const fs::path& path : entries_starting_with(prefix)) {
    if (!is_own_socket(path)) continue;
    const SocketAddress address{.path = path};
    if (is_listening_at(address)) {
      running.push_back(address);
      continue;
    }
    // The simulator may be starting, so remove the socket only if its process is gone.
    const std::string name = path.filename();
    if (is_ended_process(name.substr(prefix.size(), name.rfind('-') - prefix.size())))
      ::unlink(path.c_str());
  }
  std::ranges::sort(running, {}, &SocketAddress::path);
  return running;
}

void remove_leftovers() {
  // The links of a simulator in another container look stale from here, but its socket answers.
  if (find_running().empty()) remove_stale_links(default_link_folder());
  for (const fs::path& folder : entries_starting_with(private_folder_prefix))
    remove_if_abandoned(folder);
}

PrivateFolder::PrivateFolder() {
  // Until the new folder is locked, another simulator may take it for a leftover and remove it.
  std::error_code ignored;
  do {
    std::string name = short_temporary_folder() / fmt::format("{}XXXXXX", private_folder_prefix);
    if (mkdtemp(name.data()) == nullptr)
      throw UserError("cannot make {}: {}", printable(name), last_error());
    path_ = name;
    lock_ = open_folder(path_);
    ::flock(lock_.get(), LOCK_EX);
  } while (!fs::exists(path_, ignored));
  // A host that drops its privileges may still follow a link whose name it was given.
  ::chmod(path_.c_str(), 0711);
}

PrivateFolder::~PrivateFolder() {
  std::error_code ignored;
  fs::remove_all(path_, ignored);
}

}  // namespace ttyplc::io
