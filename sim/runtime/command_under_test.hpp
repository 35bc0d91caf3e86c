#pragma once

#include <functional>
#include <optional>
#include <string>

#include "base/wall_clock.hpp"
#include "sim/io/linux/command.hpp"
#include "sim/io/linux/signals.hpp"
#include "sim/io/loop.hpp"
#include "sim/report/addresses.hpp"
#include "sim/report/verdict.hpp"
#include "sim/runtime/run_spec.hpp"

namespace ttyplc::runtime {

/// The host program that a run starts. The destructor ends whatever is left of it.
class CommandUnderTest {
 public:
  /// Adds the run's addresses to `environment`, and replaces {port} in the arguments. `stop_run` is
  /// called when the command ends, or a while after a signal that should have ended it. `output` is
  /// as in io::Command.
  CommandUnderTest(io::Loop& loop, const RunSpec& spec, const report::Addresses& addresses,
                   io::Command::Environment environment, std::optional<int> output,
                   std::function<void()> stop_run);

  /// Takes a signal that this process has received.
  void on_signal(const io::Signals::Signal& signal);
  /// Sends it what Ctrl-C would.
  void interrupt() const;
  /// None while it is running.
  [[nodiscard]] std::optional<int> status() const { return command_.status(); }
  /// Adds a failure unless the command has ended with status 0.
  void judge(report::Verdict& verdict, const Simulation& simulation, bool is_out_of_time) const;

 private:
  void forward(const io::Signals::Signal& signal);

  std::string name_;
  io::Command command_;
  std::function<void()> stop_run_;
  Duration grace_period_;
  io::Timer grace_timer_;
  WallTime last_interrupt_;
  bool is_in_grace_period_ = false;
};

}  // namespace ttyplc::runtime
