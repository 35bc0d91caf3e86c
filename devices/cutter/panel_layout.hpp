#pragma once

#include "devices/api/panel.hpp"

namespace ttyplc::cutter {

PanelLayout panel_layout();

}  // namespace ttyplc::cutter
