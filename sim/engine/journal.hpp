#pragma once

#include <string_view>

#include "devices/core/interface.hpp"
#include "devices/core/link_unit.hpp"
#include "devices/core/machine.hpp"
#include "devices/core/time.hpp"

namespace ttyplc {

/// Where the world reports what happens, in the order of virtual time.
class Journal : public Interface {
 public:
  /// An exchange is recorded when its reply starts, or when it is clear that none will.
  virtual void record(Instant time, std::string_view device, const Exchange& exchange) = 0;
  virtual void record(Instant time, std::string_view device, Severity severity,
                      std::string_view text) = 0;
};

}  // namespace ttyplc
