#include "base/text.hpp"
#include "base/user_error.hpp"
#include "scenarios/builtins.hpp"
#include "sim/cli/verbs.hpp"

namespace ttyplc::cli {

Exit show(const std::string& name) {
  const Builtin* builtin = find_named(builtin_scenarios(), name);
  if (builtin == nullptr) builtin = find_named(builtin_files(), name);
  if (builtin == nullptr) {
    throw UserError("no built-in scenario called {}.{} `ttyplc list scenarios` shows them all",
                    quote(name), suggestion(name, names_of(builtin_scenarios())));
  }
  fmt::print("{}", builtin->text);
  return Exit::ok;
}

}  // namespace ttyplc::cli
