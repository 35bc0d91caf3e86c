#include "devices/lift/registers.hpp"

#include <array>

#include "devices/lift/design.hpp"

namespace ttyplc::lift {
namespace {

using NamedBit = Wiring::NamedBit;

// These tables are in the order of their enums.

constexpr std::array<NamedBit, 4> command_bits{{
    {"go_origin", "return to the origin"},
    {"pause", "pause the job"},
    {"start", "start a job, or resume a paused one"},
    {"reset", "clear an alarm, or cancel a paused job"},
}};

constexpr std::array<NamedBit, 10> status_bits{{
    {"at_origin", "within 10 mm of height 0"},
    {"permitted", "idle, with no alarm, and not in local control"},
    {"running", "a job is in progress and not paused"},
    {"paused", "a job is paused, and waits for start"},
    {"done", "the last job or return finished successfully"},
    {"alarm", "an alarm is active"},
    {"loaded", "a surface is on the support"},
    {"lamp", "the signal lamp is lit; it flashes during a job"},
    {"sounder", "a motor is turning"},
    {"local", "the panel has control"},
}};

constexpr std::array<std::string_view, 7> steps{
    "idle",     "to the origin", "to the home stock", "stowing", "to the wanted stock",
    "fetching", "to the height"};

constexpr std::array<std::string_view, 11> alarms{"none",
                                                  "emergency stop",
                                                  "motor trip",
                                                  "no movement",
                                                  "stopped out of tolerance",
                                                  "overtravel",
                                                  "transfer timed out",
                                                  "overload",
                                                  "sensors disagree",
                                                  "host lost",
                                                  "position lost"};

constexpr std::array<std::string_view, 8> refusals{"none",
                                                   "busy",
                                                   "not at the origin",
                                                   "no such surface",
                                                   "height out of range",
                                                   "alarm standing",
                                                   "in local control",
                                                   "stock empty"};

}  // namespace

std::string_view to_string(Command command) { return command_bits.at(code_of(command)).name; }
std::string_view to_string(Step step) { return steps.at(code_of(step)); }
std::string_view to_string(Alarm alarm) { return alarms.at(code_of(alarm)); }
std::string_view to_string(Refusal refusal) { return refusals.at(code_of(refusal)); }

Registers wire_registers(Wiring& wiring) {
  constexpr auto memory = Wiring::Role::memory;
  const auto word = [&](const Wiring::Point& point, TagType type = TagType::uint16) {
    return wiring.word(memory, type, point);
  };
  // clang-format off
  return {
    .command         = wiring.bit_word(memory, {"D100", "command", "command bits; the PLC clears each bit when it has read it"}, command_bits),
    .surface_wanted  = word({"D101", "surface_wanted", "1 to 10; 0 keeps the current surface"}),
    .height_wanted   = word({"D102", "height_wanted", "-499 to 499", "mm"}, TagType::int16),
    .host_beat       = word({"D103", "host_beat", "if D104 is set, the host must keep changing this during a job"}),
    .host_timeout    = word({"D104", "host_timeout", "the longest time between changes of D103; 0 for no limit", "0.1 s"}),
    .status          = wiring.bit_word(memory, {"D110", "status", "the lift's state"}, status_bits),
    .step            = wiring.code(TagType::uint16, {"D111", "step", "0 idle, or the job's step, 1 to 6"}, steps),
    .surface         = word({"D112", "surface", "the surface on the support; 0 for none"}),
    .height_measured = word({"D113", "height_measured", "the height from the encoder", "mm"}, TagType::int16),
    .stocked         = word({"D114", "stocked", "bits 0 to 9: surfaces 1 to 10 are in their stocks"}),
    .alarm_code      = wiring.code(TagType::uint16, {"D115", "alarm_code", "the active alarm, 1 to 10"}, alarms),
    .load_kg         = word({"D116", "load_kg", "the load", "kg"}),
    .jobs            = word({"D117", "jobs", "jobs completed"}),
    .refusal         = wiring.code(TagType::uint16, {"D118", "refusal", "why the last command was refused, 1 to 7"}, refusals),
    .heartbeat       = word({"D119", "heartbeat", "counts seconds"}),
    .locations       = wiring.words(memory, surface_count, {"D120", "where", "0 missing, 1 in stock, 2 on the support, 3 between: surface"}),
    .first_scan      = wiring.bit(memory, {"M9038", "first_scan", "on in the first scan of RUN"}),
  };
  // clang-format on
}

}  // namespace ttyplc::lift
