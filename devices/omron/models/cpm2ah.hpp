#pragma once

#include "devices/api/controller.hpp"

namespace ttyplc::omron {

/// A CPM2AH with 60 I/O points, reached by Host Link.
Model cpm2ah();

}  // namespace ttyplc::omron
