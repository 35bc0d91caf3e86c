#pragma once

#include "devices/api/controller.hpp"

namespace ttyplc::sequencer {

Model model();

}  // namespace ttyplc::sequencer
