#include "sim/cli/files.hpp"

#include <fcntl.h>
#include <sys/stat.h>

#include <algorithm>
#include <cstdio>
#include <filesystem>

#include "devices/core/text.hpp"
#include "scenarios/builtins.hpp"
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

bool write_all(int descriptor, std::string_view text) {
  while (!text.empty()) {
    const ssize_t size = ::write(descriptor, text.data(), text.size());
    if (size < 0) return false;
    text.remove_prefix(static_cast<std::size_t>(size));
  }
  return true;
}

std::vector<std::string> scenarios_in(const std::string& folder) {
  std::vector<std::string> files;
  std::error_code ignored;
  for (fs::recursive_directory_iterator entry(folder, ignored), end; entry != end; ++entry) {
    if (entry->path().filename().string().starts_with('.')) {
      entry.disable_recursion_pending();
    } else if (!entry->is_directory() && has_scenario_extension(entry->path())) {
      files.push_back(entry->path());
    }
  }
  std::ranges::sort(files);
  return files;
}

}  // namespace

bool has_scenario_extension(const std::string& path) {
  const std::string extension = lower(fs::path(path).extension().string());
  return extension == ".yaml" || extension == ".yml";
}

std::vector<std::string> expand_folders(const std::vector<std::string>& names) {
  std::vector<std::string> scenarios;
  for (const std::string& name : names) {
    // A folder that happens to be called "lift" must not hide the built-in.
    std::error_code ignored;
    if (!fs::is_directory(name, ignored) || find_named(builtin_scenarios(), name) != nullptr) {
      scenarios.push_back(name);
      continue;
    }
    const std::vector<std::string> files = scenarios_in(name);
    if (files.empty()) throw UserError("there are no .yaml files in {}", printable(name));
    scenarios.insert(scenarios.end(), files.begin(), files.end());
  }
  return scenarios;
}

Result<void> write_whole(const std::string& path, std::string_view text, Durability durability) {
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

}  // namespace ttyplc::cli
