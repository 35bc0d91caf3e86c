#pragma once

#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "sim/control/server.hpp"
#include "sim/io/linux/run_files.hpp"
#include "sim/io/linux/signals.hpp"
#include "sim/io/loop.hpp"
#include "sim/report/addresses.hpp"
#include "sim/report/journal_file.hpp"
#include "sim/report/verdict.hpp"
#include "sim/runtime/command_under_test.hpp"
#include "sim/runtime/retain_files.hpp"
#include "sim/runtime/run_spec.hpp"
#include "sim/runtime/runner.hpp"

namespace ttyplc::runtime {

/// Is told what happens during a run. This base class ignores it all, which suits a silent run.
class RunObserver : public Interface {
 public:
  /// Where to copy the journal's entries, or null.
  [[nodiscard]] virtual Journal* journal() { return nullptr; }
  /// Called between requests, at least twenty times a second.
  virtual void on_tick(WallTime /*now*/) {}
  /// A problem with a port, a file or the speed. The journal has it too.
  virtual void on_warning(std::string_view /*text*/) {}
  /// The run has to go without the control API or the shim. The journal does not have this.
  virtual void on_missing_feature(std::string_view /*text*/) {}
};

/// One run of a scenario on its ports, in wall-clock time. It prints nothing.
///
/// The ports and the control API stay open until it is destroyed. `ttyplc ctl stop` returns only
/// then, so write any report first.
class Run final : private Runner::Listener {
 public:
  /// Opens the ports and the control API, or throws UserError. If the spec has a command, `signals`
  /// must have been made for a child process.
  Run(RunSpec spec, const io::Signals& signals, RunObserver& observer);

  [[nodiscard]] const report::Addresses& addresses() const { return addresses_; }
  [[nodiscard]] Simulation& simulation() { return simulation_; }

  [[nodiscard]] Review& review() { return *review_; }
  [[nodiscard]] io::Loop& loop() { return loop_; }

  /// Starts the command, if there is one, and serves hosts until the run ends. Call it only once.
  /// With `command_output`, the command prints on that descriptor, and has no input.
  report::Verdict run_to_end(std::optional<int> command_output = std::nullopt);
  // For the observer to call.
  void stop() { runner_->stop(); }
  void interrupt_command() const { command_->interrupt(); }

 private:
  void on_tick(WallTime now) override;
  void on_warning(std::string_view port, std::string_view text) override;

  JournalHistory& connect_history();
  void use_private_folder();
  void open_control();
  void start_command(std::optional<int> output);
  void on_signal(io::Signals::Signal signal);
  void add_review(report::Verdict& verdict);
  [[nodiscard]] std::vector<std::string> finish_files();

  RunSpec spec_;
  const io::Signals& signals_;
  RunObserver& observer_;
  std::unique_ptr<io::PrivateFolder> private_folder_;
  io::Loop loop_;
  // Declared early, so that it closes after the ports and the files.
  std::unique_ptr<control::Server> server_;
  RetainFiles retain_files_;
  report::JournalFile journal_file_;
  std::vector<std::string> warnings_;
  JournalHistory history_;
  std::unique_ptr<Review> review_;
  Simulation simulation_;
  std::unique_ptr<Runner> runner_;
  report::Addresses addresses_;

  std::unique_ptr<CommandUnderTest> command_;
  io::SignalWatcher signal_watcher_{loop_, signals_, [this](auto signal) { on_signal(signal); }};
  WallTime next_retain_;
  bool has_warned_of_files_ = false;
};

}  // namespace ttyplc::runtime
