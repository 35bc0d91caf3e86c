#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>

#include <tl/expected.hpp>

#include "base/format.hpp"

namespace ttyplc::omron {

/// The two hex digits after a reply's header, when all is not well.
enum class EndCode : std::uint8_t {
  in_run = 0x01,
  in_monitor = 0x02,
  address_over = 0x04,
  in_program = 0x0B,
  fcs = 0x13,
  format = 0x14,
  entry = 0x15,
  not_found = 0x16,
  too_long = 0x18,
  not_executable = 0x19,
  write_protected = 0x23,
  later_fcs = 0xA3,
  later_format = 0xA4,
  later_entry = 0xA5,
  later_too_long = 0xA8,
};

struct EndCodeFacts {
  EndCode code;
  std::string_view cause;
};

std::span<const EndCodeFacts> all_end_codes();
/// Null for a code that the CPU does not have.
const EndCodeFacts* find_end_code(unsigned code);
/// The code that the same error has in a frame after the first. A list too long is 18 in any.
EndCode in_later_frame(EndCode code);

struct Refusal {
  EndCode code;
  std::string why;
};

template <class... Args>
tl::unexpected<Refusal> refuse(EndCode code, fmt::format_string<Args...> why, Args&&... args) {
  return tl::unexpected(Refusal{code, fmt::format(why, std::forward<Args>(args)...)});
}

}  // namespace ttyplc::omron
