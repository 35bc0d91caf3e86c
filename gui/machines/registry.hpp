#pragma once

#include <memory>
#include <span>
#include <string_view>
#include <vector>

#include "gui/machines/picture.hpp"

// No file outside this folder knows the name of a machine or of a model.
namespace ttyplc::gui {

/// The pictures of a device's model and of its machine, from top to bottom. There may be none.
std::vector<std::unique_ptr<Picture>> make_pictures(const DeviceInfo& device);

/// The built-in scenarios that the start page offers first.
std::span<const std::string_view> featured_scenarios();

}  // namespace ttyplc::gui
