#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

#include "devices/melsec/protocols/commands.hpp"
#include "devices/melsec/protocols/nak.hpp"

// A request's text is the command, the wait digit and the character area.
namespace ttyplc::melsec {

/// Formats 1 and 2 have no terminator, so the text has to tell its own length.
struct TextLength {
  std::size_t size = 0;     ///< the text is at least this long; ask again when it is
  bool is_unknown = false;  ///< the command or its count is bad, so the end cannot be found
};

TextLength measure_text(std::string_view so_far);

/// The request can be carried out only if this adds nothing to `refusals`.
Request parse_request(std::string_view text, const CpuParameters& cpu_parameters,
                      LowestRefusal& refusals);

/// "read 5 bits from X40".
std::string describe(const Request& request);

/// Refuses anything but capitals, digits and spaces.
bool check_characters(std::string_view field, LowestRefusal& refusals);

}  // namespace ttyplc::melsec
