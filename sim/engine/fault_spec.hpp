#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "sim/engine/fault_types.hpp"
#include "sim/engine/spec.hpp"

namespace ttyplc {

/// A fault with its settings, checked against one device and ready to inject.
struct FaultSpec : Fault {
  /// As the user wrote them, by their keys in lower case.
  using Given = std::map<std::string, std::string>;

  FaultKind kind = FaultKind::machine;
  Given given;
  std::vector<std::string> commands;  ///< that it picks
  std::optional<Extent> point;        ///< that it picks, or that is stuck

  [[nodiscard]] bool picks_requests() const;
  /// "drop-reply command=WW count=1", as `ttyplc ctl inject` takes it.
  [[nodiscard]] std::string describe() const;
};

struct FaultProblem {
  std::string key;  ///< empty if the trouble is with the fault as a whole
  std::string why;
};

Result<KnownFault> find_fault(const DeviceSpec& device, std::string_view name);

tl::expected<FaultSpec, std::vector<FaultProblem>> prepare_fault(const DeviceSpec& device,
                                                                 std::string_view name,
                                                                 FaultSpec::Given given);

}  // namespace ttyplc
