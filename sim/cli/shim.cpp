#include "sim/cli/shim.hpp"

#include <algorithm>
#include <cstdlib>

#include "base/files.hpp"
#include "base/text.hpp"
#include "base/user_error.hpp"
#include "sim/cli/verbs.hpp"

namespace ttyplc::cli {
namespace {

/// The user's own value comes first, since a sanitizer's library must.
std::string with_added(const char* variable, std::string_view more) {
  const char* own = std::getenv(variable);
  return own == nullptr || *own == 0 ? std::string(more) : fmt::format("{}:{}", own, more);
}

}  // namespace

Result<io::Command::Environment> shim_environment() {
  constexpr std::string_view name = "libttyplc-shim.so";
  std::error_code ignored;
  std::filesystem::path path = sister_program(name);
  if (!exists(path, ignored))
    path = (sister_program(TTYPLC_LIB_FROM_BIN) / name).lexically_normal();
  if (!exists(path, ignored)) return failure("the shim is not at {}", printable(path.string()));

  // A program built with ASan would refuse to start behind another library.
  io::Command::Environment environment{
      {"ASAN_OPTIONS", with_added("ASAN_OPTIONS", "verify_asan_link_order=0")},
      {"LD_PRELOAD", with_added("LD_PRELOAD", path.string())}};
  if (path.string().find(' ') != std::string::npos) {  // LD_PRELOAD cannot have one
    environment["LD_PRELOAD"] = with_added("LD_PRELOAD", name);
    environment["LD_LIBRARY_PATH"] = with_added("LD_LIBRARY_PATH", path.parent_path().string());
  }
  return environment;
}

Exit exec(std::vector<std::string> command) {
  if (command.empty()) throw UserError("a command must follow --, as in `ttyplc exec -- ./my-hmi`");
  for (const auto& [name, value] : value_of("exec", shim_environment()))
    ::setenv(name.c_str(), value.c_str(), 1);
  std::vector<char*> arguments(command.size() + 1);
  std::ranges::transform(command, arguments.begin(), [](std::string& word) { return word.data(); });
  ::execvp(arguments.front(), arguments.data());
  const std::string why = last_error();
  throw UserError("cannot run {}: {}", quote(command.front()), why);
}

}  // namespace ttyplc::cli
