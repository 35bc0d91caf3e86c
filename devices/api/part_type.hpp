#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "devices/api/fault.hpp"
#include "devices/api/settings.hpp"

namespace ttyplc {

struct PartSpec;

/// A kind of part that users make machines of, as it describes itself.
struct PartType {
  std::string_view name;
  std::string_view help;
  Parameters parameters;      ///< its terminals among them
  std::string_view switches;  ///< when one of its `switches:` is on; empty if it can have none
  std::vector<std::string_view> faults;
  /// What is wrong with a part's settings together.
  Result<void> (*check)(const PartSpec& part) = nullptr;
};

/// One part of a user's machine. Its addresses have been checked.
struct PartSpec {
  struct Switch {
    std::string address;
    double at = 0;
  };

  std::string name;
  const PartType* type = nullptr;
  Settings settings;
  std::vector<Switch> switches;
};

}  // namespace ttyplc
