#include "base/files.hpp"

#include <fcntl.h>
#include <sys/stat.h>

#include <array>
#include <cstdio>
#include <memory>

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

bool write_all(int descriptor, std::string_view text) {
  while (!text.empty()) {
    const ssize_t size = ::write(descriptor, text.data(), text.size());
    if (size < 0) return false;
    text.remove_prefix(static_cast<std::size_t>(size));
  }
  return true;
}

struct CloseFile {
  void operator()(std::FILE* file) const { static_cast<void>(std::fclose(file)); }
};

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

Result<std::string> read_file(const std::string& path, std::size_t max_mib) {
  const std::unique_ptr<std::FILE, CloseFile> file(std::fopen(path.c_str(), "rb"));
  std::string bytes;
  std::array<char, 4096> block{};
  while (file && std::feof(file.get()) == 0 && std::ferror(file.get()) == 0) {
    bytes.append(block.data(), std::fread(block.data(), 1, block.size(), file.get()));
    if (bytes.size() > max_mib << 20U)
      return failure("it is over {} MiB, the most that it may be", max_mib);
  }
  if (!file || std::ferror(file.get()) != 0) {
    return failure("cannot read it: {}", std::generic_category().message(errno));
  }
  return bytes;
}

Result<void> replace_file(const std::string& path, std::string_view text, Durability durability) {
  if (is_stream(path)) {
    const Descriptor stream = create(path);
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
  const std::string draft = draft_for(target_of(path));
  if (!create_draft(draft).is_open()) return cannot_write(path);
  ::unlink(draft.c_str());
  return {};
}

}  // namespace ttyplc
