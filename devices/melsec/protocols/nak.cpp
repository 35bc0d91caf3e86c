#include "devices/melsec/protocols/nak.hpp"

#include <algorithm>
#include <array>

namespace ttyplc::melsec {
namespace {

using enum ErrorLamp;

constexpr std::array<NakFacts, 16> naks{{
    {Nak::in_run, c_n, "not allowed in RUN", "the CPU must be stopped for this write"},
    {Nak::parity, p_s, "parity", "a character arrived with the wrong parity"},
    {Nak::sum_check, p_s, "sum check", "the sum does not match the frame"},
    {Nak::protocol, pro, "protocol", "the frame does not follow the unit's format"},
    {Nak::framing, sio, "framing", "a character arrived without its stop bits"},
    {Nak::overrun, sio, "overrun", "a character arrived before the last one was taken"},
    {Nak::character_area, pro, "character area",
     "no such command or device, or a bad field or count"},
    {Nak::character, pro, "character", "a character other than A-Z, 0-9 and space"},
    {Nak::cpu_access, c_n, "CPU access", "the CPU cannot talk to the link unit"},
    {Nak::pc_number, c_n, "PC number", "the PC number is not FF"},
    {Nak::mode, c_n, "mode", "a fault came up while the unit was talking to the CPU"},
    {Nak::module_designation, c_n, "module designation", "no special function module is there"},
    {Nak::step_number, c_n, "step number", "the step lies beyond the program's capacity"},
    {Nak::remote, c_n, "remote", "another unit holds the CPU in remote STOP or PAUSE"},
    {Nak::data_link, c_n, "data link", "the network station is cut off"},
    {Nak::module_bus, c_n, "module bus", "the special function module's memory cannot be reached"},
}};

}  // namespace

std::span<const NakFacts> all_naks() { return naks; }

const NakFacts* find_nak(unsigned code) {
  const auto* row = std::ranges::find(
      naks, code, [](const NakFacts& each) { return static_cast<unsigned>(each.code); });
  return row == naks.end() ? nullptr : row;
}

const NakFacts& facts(Nak code) { return *find_nak(static_cast<unsigned>(code)); }

}  // namespace ttyplc::melsec
