#include "sim/io/linux/port_users.hpp"

#include <linux/kcmp.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <unistd.h>

#include <filesystem>

#include "base/files.hpp"
#include "base/text.hpp"

namespace ttyplc::io {
namespace {

struct Reader {
  pid_t process = 0;
  unsigned descriptor = 0;
};

std::vector<Reader> readers_of(const std::string& device) {
  namespace fs = std::filesystem;
  std::vector<Reader> readers;
  std::error_code error;
  std::error_code ignored;
  for (const auto& folder : fs::directory_iterator("/proc", ignored)) {
    const auto process =
        static_cast<pid_t>(parse_digits(folder.path().filename().string(), 10).value_or(0));
    if (process == 0 || process == getpid()) continue;
    // The process may end at any time.
    for (fs::directory_iterator link(folder.path() / "fd", error), end; !error && link != end;
         link.increment(error)) {
      struct stat found{};  // the link's permissions show how the file was opened
      if (fs::read_symlink(*link, ignored) == device &&
          ::lstat(link->path().c_str(), &found) == 0 && (found.st_mode & S_IRUSR) != 0)
        readers.push_back(
            {process, parse_digits(link->path().filename().string(), 10).value_or(0)});
    }
  }
  return readers;
}

/// False too where the kernel will not tell.
bool are_one_opening(const Reader& one, const Reader& other) {
  return ::syscall(SYS_kcmp, one.process, other.process, KCMP_FILE, one.descriptor,
                   other.descriptor) == 0;
}

std::string describe_process(pid_t process) {
  const std::string name = read_file(fmt::format("/proc/{}/comm", process), 1).value_or("?");
  return fmt::format("{} (process {})", printable(trim(name)), process);
}

}  // namespace

std::vector<std::string> find_two_readers(const std::string& device) {
  const std::vector<Reader> readers = readers_of(device);
  for (const Reader& one : readers) {
    for (const Reader& other : readers) {
      if (one.process < other.process && !are_one_opening(one, other))
        return {describe_process(one.process), describe_process(other.process)};
    }
  }
  return {};
}

}  // namespace ttyplc::io
