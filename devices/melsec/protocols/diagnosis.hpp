#pragma once

// Finds the host's mistake behind a bad request. The unit's own reason often hides it: a host in
// another format has its fields in other places.

#include <optional>
#include <string>
#include <string_view>

#include "devices/api/link_settings.hpp"
#include "devices/melsec/protocols/frame.hpp"

namespace ttyplc::melsec {

struct Diagnosis {
  std::string text;               ///< to add to the unit's reason; empty if there is nothing to add
  std::optional<int> station;     ///< that the host seems to mean
  bool has_other_layout = false;  ///< so the unit has read its station from the wrong place
};

LinkSettings settings_of(const Dialect& dialect, std::optional<int> station = std::nullopt);

/// `is_whole` is false if more of the request may follow.
Diagnosis diagnose(const Dialect& dialect, std::string_view request, bool is_whole);

}  // namespace ttyplc::melsec
