#include "gui/machines/registry.hpp"

#include <array>

namespace ttyplc::gui {
namespace {

struct RegisteredPicture {
  std::string DeviceInfo::* key;
  std::string_view name;
  std::unique_ptr<Picture> (*make)();
};

constexpr std::array<RegisteredPicture, 5> registered_pictures{{
    {&DeviceInfo::model, "sequencer", make_sequencer_front},
    {&DeviceInfo::machine, "lift", make_lift_picture},
    {&DeviceInfo::machine, "cutter", make_cutter_picture},
    {&DeviceInfo::machine, "gauge-line", make_gauge_picture},
    {&DeviceInfo::machine, "parts", make_parts_picture},
}};

}  // namespace

std::vector<std::unique_ptr<Picture>> make_pictures(const DeviceInfo& device) {
  std::vector<std::unique_ptr<Picture>> pictures;
  for (const auto& [key, name, make] : registered_pictures) {
    if (device.*key == name) pictures.push_back(make());
  }
  return pictures;
}

std::span<const std::string_view> featured_scenarios() {
  static constexpr std::array<std::string_view, 5> names{"demo", "lift", "cutter", "a3sh",
                                                         "cpm2ah"};
  return names;
}

}  // namespace ttyplc::gui
