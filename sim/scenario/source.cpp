#include "sim/scenario/source.hpp"

#include <array>
#include <cerrno>
#include <cstdio>
#include <filesystem>
#include <memory>
#include <system_error>

#include "devices/core/text.hpp"
#include "scenarios/builtins.hpp"
#include "sim/scenario/encoding.hpp"

namespace ttyplc {
namespace {

constexpr std::size_t largest_scenario_mib = 4;

struct CloseFile {
  void operator()(std::FILE* file) const { static_cast<void>(std::fclose(file)); }
};

}  // namespace

Result<std::string> read_file(const std::string& path, std::size_t most_mib) {
  const std::unique_ptr<std::FILE, CloseFile> file(std::fopen(path.c_str(), "rb"));
  std::string bytes;
  std::array<char, 4096> block{};
  while (file && std::feof(file.get()) == 0 && std::ferror(file.get()) == 0) {
    bytes.append(block.data(), std::fread(block.data(), 1, block.size(), file.get()));
    if (bytes.size() > most_mib << 20U)
      return failure("it is over {} MiB, the most that it may be", most_mib);
  }
  if (!file || std::ferror(file.get()) != 0) {
    return failure("cannot read it: {}", std::generic_category().message(errno));
  }
  return bytes;
}

Result<std::string> read_source(const std::string& name) {
  std::error_code ignored;
  const auto status = std::filesystem::status(name, ignored);
  // A folder or a port that happens to be called "lift" must not hide the built-in.
  const Builtin* builtin = find_named(builtin_scenarios(), name);
  if (builtin != nullptr && !is_regular_file(status)) return std::string(builtin->yaml);
  if (status.type() == std::filesystem::file_type::not_found) {
    return failure(
        "no such file or built-in scenario.{} `ttyplc list scenarios` shows the built-ins",
        suggestion(name, names_of(builtin_scenarios())));
  }
  return read_file(name, largest_scenario_mib).and_then(decode_text);
}

}  // namespace ttyplc
