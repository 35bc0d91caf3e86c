#pragma once

#include "devices/api/model.hpp"
#include "devices/melsec/memory/cpu_profile.hpp"

namespace ttyplc::melsec {

/// An A-series CPU with one or two A1SJ71UC24-R2 link units. The profile must outlive the model.
Model make_model(const CpuProfile& cpu);

}  // namespace ttyplc::melsec
