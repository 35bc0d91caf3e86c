#include <unistd.h>

#include "base/files.hpp"
#include "base/text.hpp"
#include "base/user_error.hpp"
#include "sim/cli/verbs.hpp"

namespace ttyplc::cli {

/// The inspector is a separate program, so that ttyplc itself does not need OpenGL.
Exit gui(char** arguments) {
  std::string program = sister_program("ttyplc-gui");
  arguments[0] = program.data();
  ::execv(program.c_str(), arguments);
  const std::string why = last_error();
  throw UserError(
      "cannot start the inspector: {}: {}. Install the package ttyplc-gui, or in a checkout run "
      "`./dev gui`",
      printable(program), why);
}

}  // namespace ttyplc::cli
