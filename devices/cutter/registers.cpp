#include "devices/cutter/registers.hpp"

namespace ttyplc::cutter {
namespace {

// These tables are in the order of their enums.

constexpr std::array<Wiring::NamedBit, 6> command_bits{{
    {"start", "start a cut, or resume a paused job"},
    {"stop", "leave the cut, stop the wheel and cancel the job"},
    {"pause", "pause the axes; the wheel keeps turning"},
    {"reset", "clear an alarm"},
    {"home", "find every axis's home switch"},
    {"move", "move to the position in DM0010 to DM0012"},
}};

constexpr std::array<Wiring::NamedBit, 10> status_bits{{
    {"homed", "the counted positions are valid"},
    {"ready", "homed, idle, shut and clamped, with no alarm"},
    {"running", "a job is in progress and not paused"},
    {"paused", "a job is paused, and waits for start"},
    {"done", "the last job finished successfully"},
    {"alarm", "an alarm is active"},
    {"turning", "the wheel is turning"},
    {"coolant", "coolant flows"},
    {"hood_shut", "the hood is shut"},
    {"clamped", "the bar is clamped"},
}};

constexpr std::array<std::string_view, 9> phases{"idle",        "homing",      "moving",
                                                 "spinning up", "approaching", "cutting",
                                                 "backing off", "returning",   "spinning down"};

constexpr std::array<std::string_view, 10> alarms{
    "none",       "emergency stop", "hood open",     "inverter trip", "overload",
    "no coolant", "wheel broken",   "limit reached", "work loose",    "homing failed"};

constexpr std::array<std::string_view, 7> refusals{
    "none", "busy", "not homed", "bad setting", "hood open", "alarm standing", "not clamped"};

}  // namespace

std::string_view to_string(Command command) { return command_bits.at(code_of(command)).name; }
std::string_view to_string(Phase phase) { return phases.at(code_of(phase)); }
std::string_view to_string(Alarm alarm) { return alarms.at(code_of(alarm)); }
std::string_view to_string(Refusal refusal) { return refusals.at(code_of(refusal)); }

Registers wire_registers(Wiring& wiring) {
  constexpr auto memory = Wiring::Role::memory;
  const auto bcd = [&](const Wiring::Point& point) {
    return wiring.word(memory, TagType::bcd, point);
  };
  const auto setting = [&](const char* at, const char* name, const char* help,
                           std::string_view unit = "", double scale = 1) {
    return Setting{bcd({at, name, help, unit, scale}), name, scale};
  };
  // clang-format off
  return {
    .command      = wiring.bit_word(memory, {"DM0", "command", "command bits; the PLC clears each bit when it has read it"}, command_bits),
    .cut_mode     = setting("DM1", "cut_mode", "1 constant speed, 2 advance three retreat one, 3 layer by layer, 4 continuous"),
    .wheel_wanted = setting("DM2", "wheel_wanted", "the wheel's speed, 1 to 3400", "r/min"),
    .feed         = setting("DM3", "feed", "the feed speed, 0.05 to 5", "mm/s", 0.01),
    .depth        = setting("DM4", "depth", "the depth from the top of the bar, up to 150", "mm", 0.1),
    .step         = setting("DM5", "step", "the depth of one step, in modes 2 and 3", "mm", 0.1),
    .slices       = setting("DM6", "slices", "the number of slices, in mode 4"),
    .pitch        = setting("DM7", "pitch", "the X distance between slices, in mode 4", "mm", 0.1),
    .stroke       = setting("DM8", "stroke", "the Y distance of one pass, in mode 3", "mm", 0.1),
    .wanted       = {setting("DM10", "x_wanted", "the X target for move, up to 200", "mm", 0.1),
                     setting("DM11", "y_wanted", "the Y target for move, up to 400", "mm", 0.1),
                     setting("DM12", "z_wanted", "the Z target for move, up to 50 (the top of the bar)", "mm", 0.1)},

    .status         = wiring.bit_word(memory, {"DM100", "status", "the cutter's state"}, status_bits),
    .phase          = wiring.code(TagType::bcd, {"DM101", "phase", "0 idle, or the job's phase, 1 to 8"}, phases),
    .counted        = {bcd({"DM102", "x_counted", "the position, calculated from the pulses sent", "mm", 0.1}),
                       bcd({"DM103", "y_counted", "the position, calculated from the pulses sent", "mm", 0.1}),
                       bcd({"DM104", "z_counted", "the position, calculated from the pulses sent", "mm", 0.1})},
    .wheel_measured = bcd({"DM105", "wheel_measured", "the wheel's speed", "r/min"}),
    .motor_load     = bcd({"DM106", "motor_load", "the wheel motor's load, relative to its rating", "%"}),
    .progress       = bcd({"DM107", "progress", "how much of the job's cutting distance is done", "%"}),
    .slices_done    = bcd({"DM108", "slices_done", "the number of cuts that have reached their depth"}),
    .alarm_code     = wiring.code(TagType::bcd, {"DM109", "alarm_code", "the active alarm, 1 to 9"}, alarms),
    .refusal        = wiring.code(TagType::bcd, {"DM110", "refusal", "why the last command was refused, 1 to 6"}, refusals),
    .heartbeat      = bcd({"DM111", "heartbeat", "counts seconds"}),
    .first_cycle    = wiring.bit(memory, {"SR253.15", "first_cycle", "on in the first cycle of operation"}),
  };
  // clang-format on
}

}  // namespace ttyplc::cutter
