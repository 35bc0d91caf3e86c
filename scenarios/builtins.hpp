#pragma once

#include <span>
#include <string_view>

namespace ttyplc {

struct Builtin {
  std::string_view name;
  std::string_view text;
};

/// The YAML files of this folder, compiled into the program.
std::span<const Builtin> builtin_scenarios();
/// The ladder programs and comment files that the built-in scenarios use.
std::span<const Builtin> builtin_files();

}  // namespace ttyplc
