#include "base/files.hpp"
#include "base/text.hpp"
#include "base/user_error.hpp"
#include "sim/cli/verbs.hpp"

namespace ttyplc::cli {

/// It is a program of its own, so that this one needs no GL.
Exit gui(char** arguments) {
  std::string program = sister_program("ttyplc-gui");
  arguments[0] = program.data();
  ::execv(program.c_str(), arguments);
  const std::string why = last_error();
  throw UserError(
      "the inspector is not there: {}: {}. Install the package ttyplc-gui, or in a checkout run "
      "`./dev gui`",
      printable(program), why);
}

}  // namespace ttyplc::cli
