#pragma once

#include <optional>
#include <string>
#include <vector>

#include "devices/api/settings.hpp"
#include "sim/scenario/document.hpp"

namespace ttyplc {

/// The `hunt:` section of a saved finding: the options that its replay needs. Other commands
/// check it, and do not use it.
struct HuntSettings {
  double speed = 1;
  Duration duration{};  ///< zero if the host ends by itself
  Duration patience{};  ///< zero for the default
  std::vector<std::string> watched_files;
};

/// All of its keys but `watch`, which is a list.
const Parameters& hunt_parameters();
HuntSettings read_hunt_settings(const Entry& section, Problems& problems);

}  // namespace ttyplc
