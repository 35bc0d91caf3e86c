#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "devices/api/fault.hpp"
#include "devices/api/settings.hpp"

namespace ttyplc {

struct PartSpec;

/// Describes a kind of part, such as a cylinder, from which users build their own machines.
struct PartType {
  std::string_view name;
  std::string_view help;
  Parameters parameters;      ///< including its terminals
  std::string_view switches;  ///< help for `switches:`; empty if the part cannot have switches
  std::vector<std::string_view> faults;
  /// Checks the rules that involve several of a part's settings.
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
