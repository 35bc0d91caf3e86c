#pragma once

#include "sim/scenario/device_draft.hpp"
#include "sim/scenario/document.hpp"
#include "sim/scenario/source.hpp"

namespace ttyplc {

/// If the result has no model, only its name is valid.
DeviceDraft read_device(const Entry& entry, Folder& folder, Problems& problems);

}  // namespace ttyplc
