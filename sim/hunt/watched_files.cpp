#include "sim/hunt/watched_files.hpp"

#include <algorithm>
#include <filesystem>
#include <fstream>

#include "base/encoding.hpp"
#include "base/files.hpp"
#include "base/text.hpp"
#include "base/user_error.hpp"

namespace ttyplc::hunt {
namespace {

constexpr std::size_t max_watched_mib = 16;
constexpr std::size_t max_watched_lines = 10'000;

/// Replaces the path wherever it stands alone, as in `--log=PATH` or `sh -c 'host > PATH'`.
bool replace_path(std::vector<std::string>& command, const std::string& path,
                  const std::string& other) {
  const auto is_edge = [](const std::string& word, std::size_t at) {
    return at >= word.size() || std::string_view(" =<>;'\"").find(word[at]) != std::string::npos;
  };
  bool is_named = false;
  for (std::string& word : command) {
    for (std::size_t at = word.find(path); at != std::string::npos; at = word.find(path, at + 1)) {
      if ((at > 0 && !is_edge(word, at - 1)) || !is_edge(word, at + path.size())) continue;
      word.replace(at, path.size(), other);
      at += other.size() - 1;
      is_named = true;
    }
  }
  return is_named;
}

}  // namespace

bool WatchedFiles::can_be_copied(const std::vector<std::string>& paths,
                                 std::vector<std::string> command) {
  return std::ranges::all_of(paths,
                             [&](const auto& path) { return replace_path(command, path, "?"); });
}

WatchedFiles::WatchedFiles(const std::vector<std::string>& paths,
                           std::vector<std::string>& command) {
  namespace fs = std::filesystem;
  if (!paths.empty()) folder_ = std::make_unique<io::PrivateFolder>();
  for (const std::string& path : paths) {
    const std::string option = "--watch " + printable(path);
    File file{path};
    if (std::error_code ignored; fs::exists(path, ignored))
      file.old_bytes = value_of(option, read_file(path, max_watched_mib));
    const std::string copy =
        folder_->path() / fmt::format("{}-{}", files_.size(), fs::path(path).filename().string());
    file.is_copy = replace_path(command, path, copy);
    if (file.is_copy) file.path = copy;
    if (file.is_copy && file.old_bytes)
      value_of(option, replace_file(copy, *file.old_bytes, Durability::until_power_fails));
    files_.push_back(std::move(file));
  }
}

WatchedFiles::~WatchedFiles() {
  for (const File& file : files_) {
    if (file.is_copy) continue;
    if (std::error_code ignored; !file.old_bytes) {
      std::filesystem::remove(file.path, ignored);
    } else if (read_file(file.path, max_watched_mib) != *file.old_bytes) {
      // In place, since the file may have other names, or be open in another program.
      std::ofstream(file.path, std::ios::binary) << *file.old_bytes;
    }
  }
}

std::vector<std::string> WatchedFiles::new_lines() const {
  std::vector<std::string> lines;
  for (const File& file : files_) {
    const std::string text =
        read_file(file.path, max_watched_mib)
            .and_then([](const std::string& bytes) { return decode_text(bytes); })
            .value_or(DecodedText{})
            .text;
    const std::string old_text =
        decode_text(file.old_bytes.value_or("")).value_or(DecodedText{}).text;
    const std::size_t start = text.starts_with(old_text) ? old_text.size() : 0;
    for (const std::string_view line : split(std::string_view(text).substr(start), '\n')) {
      if (!line.empty() && lines.size() < max_watched_lines) lines.emplace_back(line);
    }
  }
  return lines;
}

}  // namespace ttyplc::hunt
