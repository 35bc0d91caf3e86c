#include "sim/runtime/shim.hpp"

#include <cstdlib>

#include "base/files.hpp"
#include "base/text.hpp"

namespace ttyplc::runtime {
namespace {

/// The user's own value stays first, because a sanitizer's library must be loaded first.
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

  // Without this option, a program built with ASan refuses to start if a library is preloaded.
  io::Command::Environment environment{
      {"ASAN_OPTIONS", with_added("ASAN_OPTIONS", "verify_asan_link_order=0")},
      {"LD_PRELOAD", with_added("LD_PRELOAD", path.string())}};
  if (path.string().find(' ') != std::string::npos) {  // LD_PRELOAD splits at spaces
    environment["LD_PRELOAD"] = with_added("LD_PRELOAD", name);
    environment["LD_LIBRARY_PATH"] = with_added("LD_LIBRARY_PATH", path.parent_path().string());
  }
  return environment;
}

}  // namespace ttyplc::runtime
