#pragma once

#include <optional>
#include <string>
#include <vector>

#include "base/socket_address.hpp"
#include "sim/play/review/finding.hpp"
#include "sim/scenario/scenario.hpp"

namespace ttyplc::runtime {

/// Everything that a run with ports needs. All values have been checked.
struct RunSpec {
  std::string name;  ///< the scenario's file, or the name of a built-in
  Scenario scenario;
  double speed = 1;  ///< virtual seconds per real second
  std::optional<Instant> end;
  Timing timing = Timing::real;
  bool is_strict = false;  ///< garble the bytes of a host that has the wrong serial settings

  FindingKinds fail_on;

  std::optional<SocketAddress> control;  ///< none for the default address
  std::string token;                     ///< that control requests must carry, or empty

  std::vector<std::string> command;  ///< the host under test and its arguments, or empty
  bool uses_shim = true;
  /// A command that is told to end is still served for this long, so that it can stop its machine.
  Duration grace_period = 5s;
  std::optional<std::string> journal_file;
};

}  // namespace ttyplc::runtime
