#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "devices/core/controller.hpp"
#include "devices/core/machine.hpp"
#include "devices/core/tag.hpp"

namespace ttyplc {

/// One PLC and its machine, checked and ready to build.
struct DeviceSpec {
  std::string name;
  const Model* model = nullptr;
  Settings settings;
  const MachineType* machine = nullptr;
  Settings machine_settings;
  std::size_t line = 0;  ///< numbered from 0, in the order in which devices first use them
  std::vector<Write> memory;
  std::vector<Tag> tags;  ///< the machine's, then the scenario's

  [[nodiscard]] const SerialFormat& serial() const { return settings.get<SerialFormat>("serial"); }
  [[nodiscard]] int station() const { return settings.get<int>("station"); }

  [[nodiscard]] Result<Address> locate(std::string_view address, unsigned offset = 0) const {
    return model->locate(settings, address, offset);
  }

  /// An empty wiring for the machine to fill. It must not outlive this.
  [[nodiscard]] Wiring new_wiring() const {
    return Wiring(
        [this](std::string_view address, unsigned offset) { return locate(address, offset); });
  }
};

/// Everything that decides a run, but for what hosts send and when.
struct WorldSpec {
  std::uint64_t seed = 0;
  std::vector<DeviceSpec> devices;
};

enum class Timing : std::uint8_t {
  real,     ///< bytes take their wire time, and replies wait for the scan and the message wait
  instant,  ///< no waits; a scan that takes no time still runs after each request
};

}  // namespace ttyplc
