#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "sim/cli/pace.hpp"
#include "sim/cli/verbs.hpp"
#include "sim/io/linux/command.hpp"
#include "sim/io/linux/run_files.hpp"
#include "sim/scenario/scenario.hpp"

// What `run`'s options come to, and what a command is told.
namespace ttyplc::cli {

struct RunSetup {
  Scenario scenario;
  Pace pace;
  Timing timing;
  std::optional<SocketAddress> control;  ///< none for the usual place
  std::string token;
  std::unique_ptr<io::PrivateFolder> folder;
};

/// Where a run can be reached.
struct Addresses {
  std::vector<std::string> ports;  ///< by line
  std::string control;
};

RunSetup set_up_run(const RunOptions& options, Scenario scenario);
/// Moves whatever has no place of its own into a new folder, so that runs can go side by side.
void make_private(RunSetup& setup);

std::string ready_text(const WorldSpec& world, const Addresses& addresses);
std::vector<std::string> command_words(const RunOptions& options, const Scenario& scenario,
                                       const Addresses& addresses);
io::Command::Environment command_environment(const RunSetup& setup, const Addresses& addresses);

}  // namespace ttyplc::cli
