#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>

namespace ttyplc::melsec {

/// The two hex digits after a NAK.
enum class Nak : std::uint8_t {
  in_run = 0x00,
  parity = 0x01,
  sum_check = 0x02,
  protocol = 0x03,
  framing = 0x04,
  overrun = 0x05,
  character_area = 0x06,
  character = 0x07,
  cpu_access = 0x08,
  pc_number = 0x10,
  mode = 0x11,
  module_designation = 0x12,
  step_number = 0x13,
  remote = 0x18,
  data_link = 0x20,
  module_bus = 0x21,
};

/// The link unit's error lamps, as their bits in its buffer memory.
enum class ErrorLamp : std::uint8_t { c_n = 0, p_s = 1, pro = 2, sio = 3 };

struct NakFacts {
  Nak code;
  ErrorLamp lamp;
  std::string_view name;
  std::string_view cause;
};

std::span<const NakFacts> all_naks();
/// Null for a code that the unit does not have.
const NakFacts* find_nak(unsigned code);
const NakFacts& facts(Nak code);

struct Refusal {
  Nak code;
  std::string why;
};

/// Collects a request's errors. Of several, an A-series unit reports the lowest code.
class LowestRefusal {
 public:
  void add(Nak code, std::string why) {
    if (!lowest_ || code < lowest_->code) lowest_ = {code, std::move(why)};
  }
  [[nodiscard]] const std::optional<Refusal>& get() const { return lowest_; }
  [[nodiscard]] bool is(Nak code) const { return lowest_ && lowest_->code == code; }

 private:
  std::optional<Refusal> lowest_;
};

}  // namespace ttyplc::melsec
