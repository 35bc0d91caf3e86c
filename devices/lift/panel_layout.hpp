#pragma once

#include "devices/api/panel.hpp"

namespace ttyplc::lift {

PanelLayout panel_layout();

}  // namespace ttyplc::lift
