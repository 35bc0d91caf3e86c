#pragma once

#include "devices/api/model.hpp"

namespace ttyplc::sequencer {

Model model();

}  // namespace ttyplc::sequencer
