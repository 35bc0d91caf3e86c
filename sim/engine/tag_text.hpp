#pragma once

#include <string>

#include "sim/engine/spec.hpp"

// Requests in the user's own names.
namespace ttyplc {

/// "height_wanted = 200 mm", or "running = on".
std::string describe_tag(const Tag& tag, const Memory& memory);

/// "`start` (D100.2)" if a tag is just these bits. Otherwise "D100.2".
std::string describe_place(const DeviceSpec& device, Extent extent);

/// The exchange's meaning, followed by its tags and any force that it met:
/// "write 2 words at D101: 0 200 (surface_wanted = 0, height_wanted = 200 mm)".
/// It is worked out only when it is shown, since most frames never are.
std::string meaning_with_tags(const PortName& port, const Exchange& exchange);

}  // namespace ttyplc
