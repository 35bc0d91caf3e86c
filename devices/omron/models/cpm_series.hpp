#pragma once

#include "devices/api/model.hpp"
#include "devices/omron/memory/cpu_profile.hpp"

namespace ttyplc::omron {

/// A CPM-series CPU, with Host Link on its two serial ports. The profile must outlive the model.
Model make_model(const CpuProfile& cpu);

}  // namespace ttyplc::omron
