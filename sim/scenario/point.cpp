#include "sim/scenario/point.hpp"

#include <algorithm>

#include "base/text.hpp"
#include "sim/engine/fault_spec.hpp"

namespace ttyplc {

std::optional<Qualified> split_prefix(Devices devices, std::string_view text) {
  for (std::size_t i = 0; i < devices.size(); ++i) {
    const std::string_view rest = devices[i].without_own_name(text);
    if (rest.size() != text.size()) return Qualified{i, rest};
  }
  return std::nullopt;
}

Result<Qualified> qualify(Devices devices, std::string_view text) {
  text = trim(text);
  if (const auto qualified = split_prefix(devices, text)) return *qualified;

  // In an address such as D100.3, the text after the dot is a bit number.
  const std::size_t dot = text.find('.');
  if (dot != std::string_view::npos && dot + 1 < text.size() &&
      !parse_digits(text.substr(dot + 1, 1), 10)) {
    const std::string_view name = text.substr(0, dot);
    return failure("no device called {}.{}", quote(name), suggestion(name, names_of(devices)));
  }
  if (devices.size() == 1) return Qualified{0, text};

  const auto owner = std::ranges::find_if(devices, [&](const DeviceSpec& device) {
    return device.tag_named(text) != nullptr || find_named(device.signals(), text) != nullptr ||
           device.locate(text) || find_fault(device, text);
  });
  return failure("there are several devices, so {} needs a prefix, as in {}.{}", quote(text),
                 (owner == devices.end() ? devices.front() : *owner).name,
                 printable(text.substr(0, 64)));
}

Result<Point> find_point(Devices devices, std::string_view text) {
  return qualify(devices, text).and_then([&](const Qualified& found) {
    return devices[found.device].find_tag(found.name).map([&](Tag tag) {
      return Point{found.device, std::move(tag)};
    });
  });
}

}  // namespace ttyplc
