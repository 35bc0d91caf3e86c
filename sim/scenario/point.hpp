#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "sim/engine/spec.hpp"

namespace ttyplc {

using Devices = std::span<const DeviceSpec>;

/// A name, and the device that it belongs to.
struct Qualified {
  std::size_t device = 0;
  std::string_view name;
};

/// Splits "lift.jam" into a device and a name. Nullopt if the text starts with no device's name.
std::optional<Qualified> split_prefix(Devices devices, std::string_view text);
/// Reads "lift.jam", or just "jam" where there is only one device.
Result<Qualified> qualify(Devices devices, std::string_view text);

/// A place in a device's memory.
struct Point {
  std::size_t device = 0;
  Tag tag;
};

Result<Point> find_point(Devices devices, std::string_view text);

}  // namespace ttyplc
