#pragma once

#include <deque>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "devices/api/model.hpp"

namespace ttyplc::cli {

/// The tags that `ttyplc host` can use in place of addresses. Of a tag's `address`, only the name
/// is valid. Move it and do not copy it, since the tags' meanings point into it.
struct HostTags {
  const Model* model = nullptr;
  std::vector<Tag> tags;
  std::deque<std::string> texts;
  std::deque<std::vector<std::string_view>> meanings;
};

/// Of the scenario's device with this name, or else of its first device that has that tag. Throws
/// UserError if the scenario cannot be loaded.
HostTags tags_of_scenario(const std::string& scenario, std::string_view device,
                          std::string_view tag);
/// Of the PLC that a running simulator serves at this address. It has no model if there is none.
HostTags tags_of_simulator(const std::string& address, int station);

}  // namespace ttyplc::cli
