#include "sim/cli/ready_file.hpp"

#include <fcntl.h>

#include <cstdio>
#include <filesystem>

#include "devices/core/text.hpp"
#include "sim/cli/json.hpp"
#include "sim/ports/system.hpp"

namespace ttyplc::cli {
namespace {

bool write_file(const std::string& path, int flags, const std::string& text) {
  const Descriptor file(::open(path.c_str(), O_WRONLY | O_CLOEXEC | O_NOCTTY | flags, 0666));
  return file.is_open() && ::write(file.get(), text.data(), text.size()) == std::ssize(text);
}

}  // namespace

void write_ready_file(const std::string& path, const WorldSpec& world,
                      const std::vector<std::string>& addresses_by_line) {
  Json ports = Json::object();
  for (const DeviceSpec& device : world.devices)
    ports[device.name] = addresses_by_line.at(device.line);
  const std::string text = to_text({{"ports", ports}});

  // A pipe or /dev/stdout is written to, and never replaced.
  std::error_code ignored;
  const auto found = std::filesystem::symlink_status(path, ignored);
  const bool is_stream = exists(found) && !is_regular_file(found);
  const std::string draft = fmt::format("{}.{}.tmp", path, getpid());
  if (is_stream ? write_file(path, O_CREAT | O_TRUNC, text)
                : write_file(draft, O_CREAT | O_EXCL, text) &&
                      std::rename(draft.c_str(), path.c_str()) == 0) {
    return;
  }
  const std::string why = last_error();
  std::filesystem::remove(draft, ignored);
  throw UserError("--ready: cannot write {}: {}", printable(path), why);
}

}  // namespace ttyplc::cli
