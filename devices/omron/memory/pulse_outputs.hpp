#pragma once

#include <array>
#include <cstdint>

#include "base/archive.hpp"
#include "base/result.hpp"
#include "devices/omron/memory/cpu.hpp"

namespace ttyplc::omron {

/// The two pulse outputs, 01000 and 01001. A refusal is an instruction's error.
class PulseOutputs {
 public:
  static constexpr std::int64_t max_pulses = 16'777'215;

  /// What the two terminals do for output 0.
  enum class Wiring : std::uint8_t { single, cw_ccw, pulse_and_direction };

  struct Motion {
    Wiring wiring = Wiring::single;
    bool is_counted = false;
    bool is_reverse = false;
    double target_hz = 0;
    double start_hz = 0;
    double hz_per_s = 0;  ///< 0 for no ramp

    void serialize(Archive& archive);
  };

  /// How far the next counted motion goes, or where to.
  Result<void> set_count(unsigned output, std::int64_t count, bool is_absolute, Cpu& cpu);
  /// Starts a motion, or changes the speed of the one under way.
  Result<void> run(unsigned output, const Motion& motion, Cpu& cpu);
  void stop(unsigned output, Cpu& cpu);
  Result<void> set_position(unsigned output, std::int64_t position, Cpu& cpu);

  /// Each cycle: sends the pulses of this time, and shows the flags and the present values.
  void advance(Duration elapsed, Cpu& cpu);
  void serialize(Archive& archive);

 private:
  struct Channel {
    Motion motion;
    bool is_running = false;
    bool has_count = false;
    bool is_absolute = false;
    bool is_finished = false;
    bool has_overflowed = false;
    std::int64_t to_go = 0;  ///< until the motion starts, the count as PULS gave it
    std::int64_t position = 0;
    double hz = 0;
    double part_pulse = 0;

    [[nodiscard]] double wanted_hz() const;
    /// How many pulses this time gives.
    std::int64_t advance(double seconds);
    void serialize(Archive& archive);
  };

  void show(unsigned output, Cpu& cpu) const;

  std::array<Channel, 2> channels_;
};

/// Eight BCD digits in two words, the low one first, with the top bit for a minus sign.
std::uint32_t to_signed_bcd(std::int64_t value);
Result<std::int64_t> from_signed_bcd(std::uint32_t digits);

}  // namespace ttyplc::omron
