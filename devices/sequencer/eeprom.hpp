#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string_view>

#include "base/time.hpp"
#include "devices/sequencer/layout.hpp"

namespace ttyplc::sequencer {

/// One step of the sequence, stored in five bytes of the EEPROM.
struct Step {
  static constexpr unsigned size = 5;

  /// The meaning of the step's value.
  enum class Kind : std::uint8_t {
    plain,
    delay_tenths,
    delay_seconds,
    timeout_tenths,
    timeout_seconds,
    above,
    below,
  };
  static constexpr unsigned kind_count = 7;

  std::uint8_t mask = 0;
  std::uint8_t expected = 0;
  std::uint8_t outputs = 0;
  std::uint8_t value = 0;
  Kind kind = Kind::plain;

  [[nodiscard]] std::array<std::uint8_t, size> bytes() const {
    return {mask, expected, outputs, value, static_cast<std::uint8_t>(kind)};
  }
  [[nodiscard]] bool is_met(unsigned input_bits, unsigned analog) const;
  [[nodiscard]] Duration delay() const;
  [[nodiscard]] std::optional<Duration> timeout() const;
  void serialize(Archive& archive);
};

/// 16 bytes of settings, and then the steps.
class Eeprom {
 public:
  static constexpr unsigned first_step_byte = 16;
  static constexpr unsigned max_steps = (eeprom_size - first_step_byte) / Step::size;
  static constexpr unsigned count_byte = 0;

  /// The bits of the second byte.
  enum class Option : std::uint8_t { autostart, repeat };

  explicit Eeprom(Memory& memory) : memory_(&memory) {}

  [[nodiscard]] unsigned get(unsigned byte) const { return low_byte(memory_->get(eeprom + byte)); }
  void set(unsigned byte, unsigned value) const { memory_->set(eeprom + byte, value); }
  [[nodiscard]] bool has(Option option) const { return memory_->get(bit_for(option)); }
  void set(Option option, bool on) const { memory_->set(bit_for(option), on); }

  [[nodiscard]] unsigned count() const { return std::min(get(count_byte), max_steps); }
  [[nodiscard]] bool is_full() const { return count() == max_steps; }
  /// Steps are counted from 0 here.
  [[nodiscard]] Step step(unsigned place) const;
  /// Replaces a step. If `place` is directly after the last step, it appends a step.
  void put(unsigned place, const Step& step) const;
  void remove(unsigned place) const;

  static constexpr unsigned byte_of(unsigned place) {
    return first_step_byte + (place * Step::size);
  }

 private:
  static constexpr Bit bit_for(Option option) {
    return bit_of(eeprom + 1, static_cast<unsigned>(option));
  }

  Memory* memory_;
};

}  // namespace ttyplc::sequencer
