#include "base/files.hpp"

#include <fcntl.h>
#include <sys/stat.h>

#include <array>
#include <csignal>
#include <cstdio>
#include <map>
#include <vector>

#include "base/descriptor.hpp"
#include "base/text.hpp"
#include "base/user_error.hpp"

namespace ttyplc {
namespace {

namespace fs = std::filesystem;

/// Whether the path must be written in place. /dev/stdout must be, even if it leads to a plain
/// file.
bool is_stream(const std::string& path) {
  std::error_code ignored;
  const bool is_descriptor = path.starts_with("/dev/") || path.starts_with("/proc/");
  const auto found = is_descriptor ? fs::symlink_status(path, ignored) : fs::status(path, ignored);
  return exists(found) && !is_regular_file(found);
}

/// For a symbolic link, the file to replace is the link's target. The link itself stays.
std::string target_of(const std::string& path) {
  std::error_code error;
  const fs::path target = fs::is_symlink(path, error) ? fs::canonical(path, error) : fs::path(path);
  return error ? path : target.string();
}

constexpr std::string_view draft_suffix = ".tmp";

std::string draft_for(const std::string& path) {
  return fmt::format("{}.{}{}", path, getpid(), draft_suffix);
}

/// A named pipe cannot be opened until it has a reader, and no event tells when it has one.
Descriptor open_stream(const std::string& path) {
  constexpr int retry_interval_ms = 10;
  std::error_code ignored;
  const bool is_pipe = fs::is_fifo(path, ignored);
  for (int ms_since_stop = 0; ms_since_stop < longest_wait_after_stop_ms;) {
    Descriptor stream(::open(
        path.c_str(), O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC | O_NOCTTY | O_NONBLOCK, 0666));
    if (stream.is_open() || !is_pipe || errno != ENXIO) return stream;
    if (!pause_unless_signalled(retry_interval_ms)) break;
    if (has_had_stop_signal()) ms_since_stop += retry_interval_ms;
  }
  errno = EINTR;
  return Descriptor();
}

/// The names in a folder that end as a draft's does. A run may have a thousand files in one folder,
/// so each folder is read only once.
const std::vector<std::string>& possible_drafts_in(const fs::path& folder) {
  thread_local std::map<fs::path, std::vector<std::string>> folders;
  const auto [known, is_new] = folders.try_emplace(folder);
  if (!is_new) return known->second;
  std::error_code error;
  for (fs::directory_iterator entry(folder, error), end; entry != end; entry.increment(error)) {
    if (entry->path().native().ends_with(draft_suffix))
      known->second.push_back(entry->path().filename());
  }
  return known->second;
}

/// Removes the drafts of this file that killed processes have left.
void remove_dead_drafts(const fs::path& target) {
  const fs::path folder = target.has_parent_path() ? target.parent_path() : ".";
  const std::string prefix = target.filename().string() + '.';
  for (const std::string& name : possible_drafts_in(folder)) {
    if (!name.starts_with(prefix) || name.size() <= prefix.size() + draft_suffix.size()) continue;
    const std::string_view process = std::string_view(name).substr(
        prefix.size(), name.size() - prefix.size() - draft_suffix.size());
    const fs::path draft = folder / name;
    struct stat found{};
    if (is_ended_process(process) && ::lstat(draft.c_str(), &found) == 0 &&
        S_ISREG(found.st_mode) && found.st_uid == geteuid())
      ::unlink(draft.c_str());
  }
}

Descriptor create_draft(const std::string& path) {
  ::unlink(path.c_str());
  return Descriptor(::open(path.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666));
}

std::string why_it_failed() {
  return errno == EINTR ? "a signal ended the wait for the other end of the pipe" : last_error();
}

tl::unexpected<std::string> cannot_write(const std::string& path) {
  const std::string why = why_it_failed();
  return failure("cannot write {}: {}", printable(path), why);
}

bool write_all(int descriptor, std::string_view text) {
  while (!text.empty()) {
    const ssize_t size = ::write(descriptor, text.data(), text.size());
    if (size >= 0) {
      text.remove_prefix(static_cast<std::size_t>(size));
    } else if (errno != EAGAIN || !wait_until_writable(descriptor, no_timeout)) {
      return false;
    }
  }
  return true;
}

}  // namespace

fs::path sister_program(std::string_view name) {
  std::error_code ignored;
  return fs::read_symlink("/proc/self/exe", ignored).parent_path() / name;
}

fs::path temporary_folder() {
  std::error_code error;
  const fs::path temporary = fs::temp_directory_path(error);
  return error ? "/tmp" : temporary;
}

bool is_ended_process(std::string_view number) {
  constexpr std::size_t max_digits = 7;
  const auto process = number.size() <= max_digits ? parse_digits(number, 10) : std::nullopt;
  return process && ::kill(static_cast<pid_t>(*process), 0) != 0 && errno == ESRCH;
}

Result<std::string> read_file(const std::string& path, std::size_t max_mib) {
  const Descriptor file(::open(path.c_str(), O_RDONLY | O_CLOEXEC | O_NOCTTY | O_NONBLOCK));
  std::string bytes;
  std::array<char, 16384> block;
  // A named pipe that has had no writer yet would read as empty.
  bool can_read = file.is_open() && wait_until_readable(file.get(), no_timeout);
  while (can_read) {
    const ssize_t size = ::read(file.get(), block.data(), block.size());
    if (size == 0) return bytes;
    if (size < 0) {
      can_read = errno == EAGAIN && wait_until_readable(file.get(), no_timeout);
      continue;
    }
    bytes.append(block.data(), static_cast<std::size_t>(size));
    if (bytes.size() > max_mib << 20U)
      return failure("it is over {} MiB, the most that it may be", max_mib);
  }
  return failure("cannot read it: {}", why_it_failed());
}

Result<void> replace_file(const std::string& path, std::string_view text, Durability durability) {
  if (is_stream(path)) {
    const Descriptor stream = open_stream(path);
    return stream.is_open() && write_all(stream.get(), text) ? Result<void>{} : cannot_write(path);
  }
  const std::string target = target_of(path);
  const std::string draft = draft_for(target);
  const Descriptor file = create_draft(draft);
  if (struct stat old{}; ::stat(target.c_str(), &old) == 0)
    ::fchmod(file.get(), old.st_mode & 0777U);
  if (file.is_open() && write_all(file.get(), text) &&
      (durability != Durability::on_disk || ::fsync(file.get()) == 0) &&
      std::rename(draft.c_str(), target.c_str()) == 0) {
    return {};
  }
  auto why = cannot_write(path);
  ::unlink(draft.c_str());
  return why;
}

Result<void> check_writable(const std::string& path) {
  std::error_code ignored;
  if (path.empty() || fs::is_directory(path, ignored))
    return failure("{} is not a file's name", quote(path));
  if (is_stream(path)) return {};
  const std::string target = target_of(path);
  remove_dead_drafts(target);
  const std::string draft = draft_for(target);
  if (!create_draft(draft).is_open()) return cannot_write(path);
  ::unlink(draft.c_str());
  return {};
}

}  // namespace ttyplc
