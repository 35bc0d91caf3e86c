#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "sim/hunt/trial_log.hpp"

namespace ttyplc::hunt {

/// Something that a host has shown: a line that it printed, or a write to a PLC. It is taken apart
/// into what is fixed and what may vary. "depth = 12.5 mm" has the pattern "depth # mm", and the
/// one field "12.5".
struct OutputLine {
  std::string pattern;
  std::vector<std::string> fields;
  std::string text;
  Duration time{};
  bool is_write = false;
};

/// A line that quotes a reply has no fields. A host that logs a bad frame has not believed it.
std::vector<OutputLine> output_of(const TrialLog& log, const WorldSpec& world);

/// The number at the start of a field such as "12.5mm". Nothing if more than a unit follows it.
std::optional<double> number_in(std::string_view field);

/// Whether the field could be this word, or two of them: in decimal, hex or BCD, as a float, or
/// with its point moved.
bool shows_word(std::string_view field, std::uint16_t word);

}  // namespace ttyplc::hunt
