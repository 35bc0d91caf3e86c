#pragma once

#include <string>
#include <string_view>

#include "base/archive.hpp"
#include "base/result.hpp"

namespace ttyplc {

/// A kind of JSON file in which users keep state.
struct StoredFormat {
  std::string_view name;
  int version;
  std::string_view owner_key;  ///< names what the state belongs to
};

inline constexpr StoredFormat snapshot_format{"snapshot", 1, "scenario"};
inline constexpr StoredFormat retain_format{"retained memory", 1, "model"};

struct Stored {
  std::string owner;
  Archive::Fields state;
};

std::string seal(const StoredFormat& format, const Stored& stored);
/// Fails for another format, a later version, or any damage.
Result<Stored> unseal(const StoredFormat& format, std::string_view text);
/// The state in a snapshot. It also fails for a snapshot of another scenario.
Result<Archive::Fields> open_snapshot(std::string_view text, const std::string& scenario_yaml);

}  // namespace ttyplc
