#include "sim/hunt/trial_run.hpp"

#include <exception>
#include <filesystem>
#include <memory>
#include <utility>

#include "base/text.hpp"
#include "sim/hunt/watched_files.hpp"
#include "sim/io/linux/output_capture.hpp"
#include "sim/runtime/run.hpp"

namespace ttyplc::hunt {
namespace {

// For a host that is ended, to write what it holds for a watched file.
constexpr Duration time_to_flush = 500ms;

void replace_all(std::string& text, const std::string& old_part, std::string_view new_part) {
  if (old_part.empty()) return;
  for (std::size_t at = text.find(old_part); at != std::string::npos;
       at = text.find(old_part, at + new_part.size()))
    text.replace(at, old_part.size(), new_part);
}

class TrialRun final : private runtime::RunObserver, private Journal {
 public:
  TrialRun(const HuntSpec& spec, const Trial& trial, const Baseline* baseline,
           const TrialLimits& limits)
      : spec_(spec),
        is_baseline_(baseline == nullptr),
        monitor_(trial, baseline, limits),
        command_(spec.command),
        files_(spec.watched_files, command_) {
    runtime::RunSpec run_spec{.name = spec.name,
                              .scenario = spec.scenario_for(trial),
                              .speed = spec.speed,
                              .is_strict = spec.is_strict,
                              .command = command_,
                              .uses_shim = spec.uses_shim,
                              .grace_period = {}};
    devices_ = names_of(run_spec.scenario.world.devices);
    RunObserver& observer = *this;
    run_ = std::make_unique<runtime::Run>(std::move(run_spec), signals_, observer);
  }

  TrialLog run() {
    io::OutputCapture output(run_->loop(), [this](std::string_view bytes) {
      if (!ending_) monitor_.on_output(now(), bytes);
    });
    const report::Verdict verdict = run_->run_to_end(output.descriptor());
    output.read_remaining();

    const auto ending = ending_.value_or(verdict.command_status ? TrialLog::Ending::exited
                                                                : TrialLog::Ending::rule);
    TrialLog log =
        monitor_.finish(ending_ ? ended_at_ : spec_.in_virtual(verdict.wall_time), ending);
    ending_ = ending;
    if (ending == TrialLog::Ending::exited) log.status = verdict.command_status.value_or(0);
    log.has_died_of_signal = verdict.has_command_died;
    for (std::string& line : files_.new_lines())
      log.output.push_back({log.length, std::move(line), true});
    hide_private_folders(log);
    add_rules(log);
    if (is_baseline_) add_review(log);
    return log;
  }

 private:
  /// The host may stop the simulation's clock, or set it back, so the trial has its own.
  [[nodiscard]] Duration now() const {
    return started_ ? spec_.in_virtual(WallClock::now() - *started_) : Duration{};
  }

  Journal* journal() override { return this; }

  void on_tick(WallTime wall_time) override {
    if (!started_) started_ = wall_time;
    if (!ending_) {
      ended_at_ = now();
      ending_ = monitor_.ending_at(ended_at_);
      if (ending_ && !spec_.watched_files.empty()) run_->interrupt_command();
    }
    const Duration delay =
        spec_.watched_files.empty() ? Duration{} : spec_.in_virtual(time_to_flush);
    if (ending_ && now() >= ended_at_ + delay) run_->stop();
  }

  void record(Instant time, const PortName& port, const Exchange& exchange) override {
    if (ending_ || !run_) return;
    const Devices devices = run_->simulation().scenario().world.devices;
    const PortIndex index{static_cast<std::size_t>(port.spec - devices.data()),
                          port.spec->find_endpoint(port.port).value_or(0)};
    monitor_.on_frame({now(), time, run_->simulation().history().last_number(), index, exchange});
  }

  void record(Instant /*time*/, std::string_view device, Topic topic,
              std::string_view text) override {
    const auto index =
        static_cast<std::size_t>(std::ranges::find(devices_, device) - devices_.begin());
    if (!ending_) monitor_.on_note(now(), index, topic, text);
  }

  /// Their names differ in each trial.
  void hide_private_folders(TrialLog& log) const {
    const std::string& control = run_->addresses().control;
    const std::string ports =
        std::filesystem::path(control.substr(control.find(':') + 1)).parent_path();
    for (PrintedLine& line : log.output) {
      for (const std::string& folder : {ports, files_.folder()})
        replace_all(line.text, folder, "…");
    }
  }

  void add_rules(TrialLog& log) const {
    const Simulation& simulation = run_->simulation();
    log.is_steered = simulation.next_action_number() > 0 || simulation.jumps() > 0;
    const std::vector<Failure>& failures = simulation.script_runner().failures();
    if (failures.empty()) return;
    const Failure& failure = failures.front();
    log.broken_rule = failure.what;
    if (!failure.details.empty() && !failure.details.front().empty())
      log.broken_rule += fmt::format(" ({})", failure.details.front());
    log.is_rule_of_end =
        log.ending != TrialLog::Ending::rule && !failure.what.starts_with("always");
  }

  void add_review(TrialLog& log) const {
    // A host may end before the PLC has changed a word that the host wrote back.
    constexpr int samples = 1000;
    Simulation& simulation = run_->simulation();
    Review& review = run_->review();
    for (int i = 0; i < samples && review.wants_samples(); ++i) {
      simulation.advance_to(simulation.now() + 11ms);
      review.sample(simulation.world());
    }
    for (Finding& finding : review.findings(simulation.world())) {
      std::vector<std::uint64_t> frames;
      for (const Record& frame : std::exchange(finding.frames, {})) frames.push_back(frame.number);
      log.findings.push_back({std::move(finding), std::move(frames)});
    }
  }

  const HuntSpec& spec_;
  bool is_baseline_;
  TrialMonitor monitor_;
  std::vector<std::string> devices_;
  std::optional<WallTime> started_;
  std::optional<TrialLog::Ending> ending_;
  Duration ended_at_{};

  io::Signals signals_{true};
  std::vector<std::string> command_;
  WatchedFiles files_;
  std::unique_ptr<runtime::Run> run_;
};

}  // namespace

TrialLog run_trial(const HuntSpec& spec, const Trial& trial, const Baseline* baseline,
                   const TrialLimits& limits) noexcept {
  try {
    return TrialRun(spec, trial, baseline, limits).run();
  } catch (const std::exception& error) {
    TrialLog log;
    log.error = error.what();
    return log;
  }
}

}  // namespace ttyplc::hunt
