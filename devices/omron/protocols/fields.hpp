#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "devices/omron/protocols/commands.hpp"

namespace ttyplc::omron {

/// Reads a command's text from left to right. After a bad field it returns harmless values, and
/// remembers the first error. Every such error has end code 15.
class Fields {
 public:
  Fields(std::string_view text, const Plc& plc)
      : cpu_(plc.cpu.profile()), rest_(text), takes_lower_case_(plc.takes_lower_case) {}

  [[nodiscard]] bool at_end() const { return rest_.empty(); }
  [[nodiscard]] bool failed() const { return !why_.empty(); }
  [[nodiscard]] tl::unexpected<Refusal> refusal() const {
    return refuse(EndCode::entry, "{}", why_);
  }
  void reject(std::string why);

  std::string_view text(std::size_t width);
  /// A decimal number below `limit`.
  unsigned decimal(std::size_t width, std::string_view what, unsigned limit = 10000);
  unsigned hex(std::size_t width);
  /// An area's name in four characters and a word that it has, as in "CIO 0010". A timer's name
  /// gives its flag.
  Place place();

 private:
  const CpuProfile& cpu_;
  std::string_view rest_;
  bool takes_lower_case_;
  std::string why_;
};

/// Whether these four characters name a timer or counter instruction.
bool is_timer_name(std::string_view name);

}  // namespace ttyplc::omron
