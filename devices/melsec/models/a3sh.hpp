#pragma once

#include "devices/api/controller.hpp"

namespace ttyplc::melsec {

/// An A3SHCPU with an A1SJ71UC24-R2.
Model a3sh();

}  // namespace ttyplc::melsec
