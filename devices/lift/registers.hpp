#pragma once

#include <cstdint>
#include <string_view>

#include "devices/api/logic_kit.hpp"

// The lift's registers for the host: D100 to D129.
namespace ttyplc::lift {

/// The bits of the command word, and the panel's buttons.
enum class Command : std::uint8_t { go_origin, pause, start, reset };

enum class Status : std::uint8_t {
  at_origin,
  permitted,
  running,
  paused,
  done,
  alarm,
  loaded,
  lamp,
  sounder,
  local,
};

enum class Step : std::uint8_t {
  idle,
  to_origin,
  to_home_stock,
  stowing,
  to_wanted_stock,
  fetching,
  to_height,
};

enum class Alarm : std::uint8_t {
  none,
  emergency_stop,
  motor_trip,
  no_movement,
  out_of_tolerance,
  overtravel,
  transfer_timeout,
  overload,
  sensors_disagree,
  host_lost,
  position_lost,
};

enum class Refusal : std::uint8_t {
  none,
  busy,
  not_at_origin,
  no_such_surface,
  height_out_of_range,
  alarm_active,
  local_control,
  stock_empty,
};

enum class Location : std::uint8_t { missing, in_stock, on_support, between };

std::string_view to_string(Command command);
std::string_view to_string(Step step);
std::string_view to_string(Alarm alarm);
std::string_view to_string(Refusal refusal);

struct Registers {
  Word command;
  Word surface_wanted;
  Word height_wanted;
  Word host_beat;
  Word host_timeout;
  Word status;
  Word step;
  Word surface;
  Word height_measured;
  Word stocked;
  Word alarm_code;
  Word load_kg;
  Word jobs;
  Word refusal;
  Word heartbeat;
  Word locations;  ///< the first of ten
  Bit first_scan;
};

Registers wire_registers(Wiring& wiring);

}  // namespace ttyplc::lift
