#pragma once

#include <cstdint>
#include <string_view>

#include "devices/api/logic_kit.hpp"
#include "devices/cutter/design.hpp"

// The cutter's registers for the host: DM0000 to DM0012, and DM0100 to DM0111.
namespace ttyplc::cutter {

enum class Command : std::uint8_t { start, stop, pause, reset, home, move };

enum class Status : std::uint8_t {
  homed,
  ready,
  running,
  paused,
  done,
  alarm,
  turning,
  coolant,
  hood_shut,
  clamped
};

enum class Phase : std::uint8_t {
  idle,
  homing,
  moving,
  spinning_up,
  approaching,
  cutting,
  backing_off,
  returning,
  spinning_down
};

enum class Alarm : std::uint8_t {
  none,
  emergency_stop,
  hood_open,
  inverter_trip,
  overload,
  no_coolant,
  wheel_broken,
  limit_reached,
  work_loose,
  homing_failed
};

enum class Refusal : std::uint8_t {
  none,
  busy,
  not_homed,
  bad_setting,
  hood_open,
  alarm_active,
  not_clamped
};

std::string_view to_string(Command command);
std::string_view to_string(Phase phase);
std::string_view to_string(Alarm alarm);
std::string_view to_string(Refusal refusal);

/// A BCD word that a host sets, with its scale and its name for error messages.
struct Setting {
  Word word;
  std::string_view name;
  double scale = 1;
};

struct Registers {
  Word command;
  Setting cut_mode;
  Setting wheel_wanted;
  Setting feed;
  Setting depth;
  Setting step;
  Setting slices;
  Setting pitch;
  Setting stroke;
  PerAxis<Setting> wanted;

  Word status;
  Word phase;
  PerAxis<Word> counted;
  Word wheel_measured;
  Word motor_load;
  Word progress;
  Word slices_done;
  Word alarm_code;
  Word refusal;
  Word heartbeat;
  Bit first_cycle;
};

Registers wire_registers(Wiring& wiring);

}  // namespace ttyplc::cutter
