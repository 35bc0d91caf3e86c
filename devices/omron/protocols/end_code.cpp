#include "devices/omron/protocols/end_code.hpp"

#include <algorithm>
#include <array>

namespace ttyplc::omron {
namespace {

using enum EndCode;

constexpr std::array<EndCodeFacts, 15> end_codes{{
    {in_run, "not allowed in RUN; SC 02 selects MONITOR, where a host may write"},
    {in_monitor, "not allowed in MONITOR; SC 00 selects PROGRAM"},
    {address_over, "the program address is beyond the program area"},
    {in_program, "not allowed in PROGRAM"},
    {fcs, "the FCS does not match the frame"},
    {format, "a wrong length or layout, or a split command that cannot be split"},
    {entry, "an address, count or value is out of range, or not decimal or hex as needed"},
    {not_found, "the program has no such timer or counter"},
    {too_long, "the frame is over 131 characters, or a QQ list over 128 items"},
    {not_executable, "no QQ list is registered, or a fatal error is active"},
    {write_protected, "DM6602 protects the program"},
    {later_fcs, "a wrong FCS, or too little data, in a later frame"},
    {later_format, "a wrong layout in a later frame"},
    {later_entry, "a bad value, or too many, in a later frame"},
    {later_too_long, "a later frame is over 128 characters"},
}};

}  // namespace

std::span<const EndCodeFacts> all_end_codes() { return end_codes; }

const EndCodeFacts* find_end_code(unsigned code) {
  const auto* row = std::ranges::find(
      end_codes, code, [](const EndCodeFacts& each) { return static_cast<unsigned>(each.code); });
  return row == end_codes.end() ? nullptr : row;
}

EndCode in_later_frame(EndCode code) {
  switch (code) {
    case fcs: return later_fcs;
    case format: return later_format;
    case entry: return later_entry;

    default: return code;
  }
}

}  // namespace ttyplc::omron
