#include <unistd.h>

#include <algorithm>
#include <cstdlib>

#include "base/text.hpp"
#include "base/user_error.hpp"
#include "sim/cli/verbs.hpp"
#include "sim/runtime/shim.hpp"

namespace ttyplc::cli {

Exit exec(std::vector<std::string> command) {
  if (command.empty()) throw UserError("a command must follow --, as in `ttyplc exec -- ./my-hmi`");
  for (const auto& [name, value] : value_of("exec", runtime::shim_environment()))
    ::setenv(name.c_str(), value.c_str(), 1);
  std::vector<char*> arguments(command.size() + 1);
  std::ranges::transform(command, arguments.begin(), [](std::string& word) { return word.data(); });
  ::execvp(arguments.front(), arguments.data());
  const std::string why = last_error();
  throw UserError("cannot run {}: {}", quote(command.front()), why);
}

}  // namespace ttyplc::cli
