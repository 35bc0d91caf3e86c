#pragma once

#include "devices/api/model.hpp"

namespace ttyplc::melsec {

/// An A3SHCPU with one or two A1SJ71UC24-R2 link units.
Model a3sh();

}  // namespace ttyplc::melsec
