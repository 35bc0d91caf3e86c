#pragma once

#include <cstdint>
#include <vector>

#include "devices/melsec/memory/rack.hpp"
#include "devices/melsec/program/program.hpp"

namespace ttyplc::melsec {

/// The timers and counters that a program uses. OUT only sets their coils. Their values and
/// contacts are updated after END.
class Timers {
 public:
  Timers(const ListProgram& program, const TimerRanges& ranges, Rack& rack);

  /// Puts the program's presets in the table of set values, where a host may change them.
  void write_presets();
  /// A timer or counter that RST has cleared does not count at the END of that scan.
  void note_reset(const Operand& target);
  void update(Duration elapsed);
  void restart();
  void serialize(Archive& archive);

 private:
  struct Driven {
    bool is_timer = false;
    unsigned number = 0;
    std::uint16_t preset = 0;  ///< encoded as in the table of set values
    Duration part_tick{};
    bool coil_was_on = false;
    unsigned step = 0;  ///< where the table of set values has its preset
    Word value;
    Bit contact;
    Bit coil;
    void serialize(Archive& archive);
  };

  /// Its place in the table of set values.
  [[nodiscard]] unsigned index_of(const Operand& target) const;
  [[nodiscard]] int preset_of(const Driven& driven);
  void finish_reset(Driven& driven);
  void update_timer(Driven& timer, Duration elapsed);
  void update_counter(Driven& counter);

  TimerRanges ranges_;
  Rack& rack_;
  Memory& memory_;
  std::vector<Driven> driven_;
  std::vector<std::uint8_t> is_reset_;  ///< in the current scan, by index_of()
};

}  // namespace ttyplc::melsec
