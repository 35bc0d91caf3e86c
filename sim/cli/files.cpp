#include "sim/cli/files.hpp"

#include <fcntl.h>

#include <cstdio>
#include <filesystem>

#include "devices/core/text.hpp"
#include "sim/ports/system.hpp"

namespace ttyplc::cli {
namespace {

namespace fs = std::filesystem;

/// /dev/stdout may lead to a plain file, and is still not ours to replace.
bool is_stream(const std::string& path) {
  std::error_code ignored;
  const bool is_descriptor = path.starts_with("/dev/") || path.starts_with("/proc/");
  const auto found = is_descriptor ? fs::symlink_status(path, ignored) : fs::status(path, ignored);
  return exists(found) && !is_regular_file(found);
}

/// A link stays, and what it leads to is replaced.
std::string target_of(const std::string& path) {
  std::error_code error;
  const fs::path target = fs::is_symlink(path, error) ? fs::canonical(path, error) : fs::path(path);
  return error ? path : target.string();
}

std::string draft_for(const std::string& path) { return fmt::format("{}.{}.tmp", path, getpid()); }

Descriptor create(const std::string& path) {
  return Descriptor(
      ::open(path.c_str(), O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC | O_NOCTTY, 0666));
}

Descriptor create_draft(const std::string& path) {
  ::unlink(path.c_str());
  return Descriptor(::open(path.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666));
}

tl::unexpected<std::string> cannot_write(const std::string& path) {
  return failure("cannot write {}: {}", printable(path), last_error());
}

}  // namespace

bool write_all(int descriptor, std::string_view text) {
  while (!text.empty()) {
    const ssize_t size = ::write(descriptor, text.data(), text.size());
    if (size < 0) return false;
    text.remove_prefix(static_cast<std::size_t>(size));
  }
  return true;
}

Result<void> write_whole(const std::string& path, std::string_view text, Durability durability) {
  if (is_stream(path)) {
    const Descriptor stream = create(path);
    return stream.is_open() && write_all(stream.get(), text) ? Result<void>{} : cannot_write(path);
  }
  const std::string target = target_of(path);
  const std::string draft = draft_for(target);
  const Descriptor file = create_draft(draft);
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
  const std::string draft = draft_for(target_of(path));
  if (!create_draft(draft).is_open()) return cannot_write(path);
  ::unlink(draft.c_str());
  return {};
}

}  // namespace ttyplc::cli
