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
  std::vector<std::string> commands;    ///< it picks only requests with one of these
  std::optional<Extent> point;          ///< that a picked request must touch, or that is stuck
  std::optional<std::size_t> endpoint;  ///< the only port that it acts on; none means all

  [[nodiscard]] bool acts_on(std::size_t port) const { return endpoint.value_or(port) == port; }
  [[nodiscard]] bool picks_requests() const;
  /// "drop-reply command=WW count=1", as `ttyplc ctl inject` takes it.
  [[nodiscard]] std::string describe() const;
};

struct FaultProblem {
  std::string key;  ///< empty if the problem is with the whole fault
  std::string why;
};

Result<KnownFault> find_fault(const DeviceSpec& device, std::string_view name);

tl::expected<FaultSpec, std::vector<FaultProblem>> prepare_fault(const DeviceSpec& device,
                                                                 std::string_view name,
                                                                 FaultSpec::Given given);

}  // namespace ttyplc
