#pragma once

#include <string_view>
#include <vector>

namespace ttyplc {

/// A lamp, a reading, a dial or a button, and the tag that it shows or writes.
struct PanelItem {
  std::string_view tag;
  std::string_view label;
  std::string_view help;           ///< for an operator; empty to use the tag's own help
  bool is_highlighted = false;     ///< a warning lamp, or the main button
  bool is_always_enabled = false;  ///< a button that works wherever the selector is
};

/// A machine's operator panel, which the inspector draws.
struct PanelLayout {
  std::string_view alarm;     ///< the tag with the active alarm's code
  std::string_view refusal;   ///< the tag with the reason that the last command was refused
  std::string_view selector;  ///< a switch that must be on for the buttons to work, or empty
  std::vector<PanelItem> lamps;
  std::vector<PanelItem> readings;  ///< the first gets more room, for a code's meaning
  std::vector<PanelItem> dials;
  std::vector<PanelItem> buttons;
};

}  // namespace ttyplc
