#pragma once

#include "devices/api/machine.hpp"
#include "devices/sequencer/eeprom.hpp"

namespace ttyplc::sequencer {

/// Runs the steps: waits until a step's inputs match, sets its outputs, and moves to the next step.
class Sequence final : public Logic {
 public:
  explicit Sequence(Memory& memory) : memory_(memory), eeprom_(memory) {}

  [[nodiscard]] bool is_running() const { return memory_.get(running); }
  [[nodiscard]] bool has_timed_out() const { return memory_.get(timed_out); }
  /// "RUN", "STOP" or "TIMEOUT".
  [[nodiscard]] std::string_view state_name() const;
  /// Starts at the first step. After a timeout, starts at the step that timed out.
  void start();
  /// Turns the outputs off.
  void stop();

  void scan(Memory& memory, Duration elapsed, Logger& logger) override;
  void restart(const Memory& memory) override;
  void serialize(Archive& archive) override;

 private:
  void wait_at(unsigned number);
  void finish(const Step& step, unsigned number, Logger& logger);

  Memory& memory_;
  Eeprom eeprom_;
  bool is_met_ = false;  ///< the inputs have matched, and the step's delay is running
  Duration waited_{};
};

}  // namespace ttyplc::sequencer
