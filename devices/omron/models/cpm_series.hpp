#pragma once

#include "devices/api/model.hpp"

namespace ttyplc::omron {

/// A CPM2AH with 60 I/O points, and Host Link on its two serial ports.
Model cpm2ah();

}  // namespace ttyplc::omron
