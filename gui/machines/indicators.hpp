#pragma once

#include <string_view>

// What the lamps and the modes of the known PLC models mean.
namespace ttyplc::gui {

struct LampMeaning {
  std::string_view name;
  std::string_view help;
  bool is_error = false;
};

/// Null for a lamp that is not known.
const LampMeaning* find_lamp_meaning(std::string_view name);
/// Whether the PLC's program does not run in this mode.
bool is_stopped_mode(std::string_view mode);

}  // namespace ttyplc::gui
