#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <vector>

#include "devices/api/controller.hpp"
#include "devices/api/machine.hpp"
#include "devices/api/tag.hpp"

namespace ttyplc {

/// One PLC and its machine, checked and ready to build.
struct DeviceSpec {
  std::string name;
  const Model* model = nullptr;
  Settings settings;
  std::shared_ptr<const Program> program;
  const MachineType* machine = nullptr;
  std::shared_ptr<const MachineType> own_machine;  ///< keeps `machine`, if it is made of parts
  Settings machine_settings;
  std::size_t line = 0;  ///< numbered from 0, in the order in which devices first use them
  std::vector<Write> memory;
  std::vector<Tag> tags;     ///< the model's, the machine's, the scenario's, the program's
  Archive::Fields retained;  ///< what an earlier run left in battery-backed memory, if anything

  [[nodiscard]] const SerialFormat& serial() const { return settings.get<SerialFormat>("serial"); }
  [[nodiscard]] int station() const { return settings.get_or("station", 0); }

  [[nodiscard]] Result<Address> locate(std::string_view address, unsigned offset = 0) const {
    return model->locate(settings, address, offset);
  }

  /// A tag by its name, or an address as a plain one.
  [[nodiscard]] Result<Tag> find_tag(std::string_view point) const;
  [[nodiscard]] std::span<const Signal> signals() const {
    return machine == nullptr ? std::span<const Signal>() : machine->signals;
  }
  /// Whether the machine sets any of this.
  [[nodiscard]] bool drives(Extent extent) const;
  /// "height", for "lift.height" on the lift. Any other text is left as it is.
  [[nodiscard]] std::string_view without_own_name(std::string_view text) const;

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
