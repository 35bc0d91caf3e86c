#pragma once

#include <functional>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "base/interface.hpp"
#include "base/time.hpp"
#include "devices/api/link_unit.hpp"
#include "devices/api/machine.hpp"
#include "devices/api/memory.hpp"
#include "devices/api/program.hpp"
#include "devices/api/protocol.hpp"
#include "devices/api/settings.hpp"

namespace ttyplc {

struct Lamp {
  std::string_view name;
  bool lit = false;
};

/// What is wrong with a PLC itself.
struct Health {
  bool battery_is_low = false;
  bool is_broken = false;  ///< so that it has a fatal error
  Duration slow_scan{};    ///< how long the program takes; zero for its usual time

  void serialize(Archive& archive) {
    archive("battery_is_low", battery_is_low);
    archive("is_broken", is_broken);
    archive("slow_scan", slow_scan);
  }
};

/// A PLC with its link unit.
class Controller : public Interface {
 public:
  [[nodiscard]] virtual Memory& memory() = 0;
  /// The protocol that it speaks now. It changes only between exchanges.
  [[nodiscard]] virtual LinkUnit& link() = 0;
  /// What it runs in place of a machine's own control logic, or null.
  [[nodiscard]] virtual Logic* logic() = 0;
  /// Whether any scan may have it send something that a host is waiting for.
  [[nodiscard]] virtual bool may_speak_first() const { return false; }

  [[nodiscard]] virtual Duration scan_time() const = 0;
  /// The system's own work at the top of a scan. `elapsed` is zero for a scan that takes no time.
  virtual void begin_scan(Instant now, Duration elapsed, Logger& logger) = 0;
  [[nodiscard]] virtual bool runs_program() const = 0;
  /// Its output terminals are then off, whatever their bits are forced to.
  [[nodiscard]] virtual bool has_fatal_error() const = 0;
  /// Input words that it refreshes from terminals of its own, whether or not a machine is wired to
  /// them.
  [[nodiscard]] virtual std::vector<Word> built_in_inputs() const { return {}; }
  /// Puts forced bits back, after the inputs or the program may have changed them.
  virtual void hold_forced_bits() {}

  virtual void set_health(const Health& health) = 0;
  /// To one of the words that its `mode` parameter takes, in any case.
  virtual void turn_key(std::string_view mode) = 0;
  /// Where turn_key() would have to put it to change nothing.
  [[nodiscard]] virtual std::string_view key() const = 0;
  /// Forgets all that is not retained.
  virtual void power_off() = 0;
  /// Forgets the rest too, but for what needs no battery.
  virtual void lose_retained(Instant now) = 0;
  virtual void power_on() = 0;

  virtual void serialize(Archive& archive) = 0;
  /// Only what outlasts a power cut.
  virtual void serialize_retained(Archive& archive) = 0;

  [[nodiscard]] virtual std::string_view mode_name() const = 0;
  [[nodiscard]] virtual std::vector<Lamp> lamps() const = 0;
};

/// How a host must be set up to reach a device.
struct HostAdvice {
  std::string summary;               ///< "format 4, sum check, station 00"
  std::vector<std::string> options;  ///< the same for `ttyplc host`, where it is not the default
  std::string sample_frame;          ///< a harmless read, as people type it
  bool can_read = true;              ///< whether its protocol reaches memory at all
};

/// A run of addresses of one kind. Its model's `locate` tells how long it is.
struct MemoryArea {
  std::string_view first;
  std::string_view help;
};

/// How a scenario writes the steps of a controller that has steps, and no program.
struct StepForm {
  using FindTag = std::function<Result<Tag>(std::string_view name)>;

  Parameters keys;
  /// What puts the step at this place in memory, counted from 0, and makes it the last.
  Result<std::vector<Write>> (*encode)(unsigned place, const Settings& step, const FindTag& find);
};

/// A kind of controller, as it describes itself to scenarios and to the command line.
struct Model {
  std::string_view name;
  std::string_view help;
  Parameters parameters;  ///< always with `serial` and `mode`
  std::string_view sample_address;
  const Protocol* protocol;
  Extent inputs;  ///< the images of its terminals
  Extent outputs;
  std::vector<MemoryArea> areas;

  /// Finds an address, or the one that lies `offset` of its own kind after it.
  Result<Address> (*locate)(const Settings& settings, std::string_view address, unsigned offset);
  HostAdvice (*advise)(const Settings& settings, int station);
  /// The program is null, or one that this model has read. It must outlive the controller.
  std::unique_ptr<Controller> (*build)(const Settings& settings, const Program* program);

  // Each of these is null where the model has no such thing.
  ProgramRead (*read_program)(const Settings& settings, const ProgramText& text) = nullptr;
  const StepForm* steps = nullptr;
  void (*name_points)(Wiring& wiring) = nullptr;
};

}  // namespace ttyplc
