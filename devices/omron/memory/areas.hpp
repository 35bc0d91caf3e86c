#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "base/result.hpp"
#include "devices/omron/memory/cpu_profile.hpp"

namespace ttyplc::omron {

/// A word or a flag of an area.
struct Place {
  const Area* area = nullptr;
  unsigned number = 0;

  [[nodiscard]] bool is(AreaKind kind) const { return area != nullptr && area->kind == kind; }
};

/// Whether this begins as an Omron address does.
bool looks_like_address(std::string_view text);
/// Reads DM100 or SR253, in capitals. The number may lie in the area's gap.
Result<Place> parse_place(const CpuProfile& cpu, std::string_view text);
Result<Address> locate(const CpuProfile& cpu, std::string_view text, unsigned offset);

}  // namespace ttyplc::omron
