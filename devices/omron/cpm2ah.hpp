#pragma once

#include "devices/core/controller.hpp"

namespace ttyplc::omron {

/// A CPM2AH with 60 I/O points, reached by Host Link.
Model cpm2ah();

}  // namespace ttyplc::omron
