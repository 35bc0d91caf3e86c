#include <algorithm>
#include <csignal>
#include <cstring>

#include "base/files.hpp"
#include "base/text.hpp"
#include "base/user_error.hpp"
#include "base/wall_clock.hpp"
#include "sim/cli/console.hpp"
#include "sim/cli/records.hpp"
#include "sim/cli/run_report.hpp"
#include "sim/cli/run_setup.hpp"
#include "sim/cli/runner.hpp"
#include "sim/cli/shim.hpp"
#include "sim/cli/verbs.hpp"
#include "sim/cli/verdict.hpp"
#include "sim/io/linux/command.hpp"
#include "sim/io/linux/signals.hpp"

namespace ttyplc::cli {
namespace {

constexpr Duration retain_interval = 1s;
// A command that is told to end is still served for this long, so that it can stop its machine.
constexpr Duration time_to_wind_up = 5s;

std::size_t longest_name(const WorldSpec& world) {
  std::size_t longest = 0;
  for (const DeviceSpec& device : world.devices) longest = std::max(longest, device.name.size());
  return longest;
}

std::string describe_status(int status) {
  const bool is_signal = status > 128 && status < 128 + SIGRTMIN;
  return is_signal ? fmt::format("{} ({})", status, strsignal(status - 128))
                   : std::to_string(status);
}

/// One `ttyplc run`, from the opening of its ports to its verdict.
class Run {
 public:
  Run(const RunOptions& options, RunSetup& setup, const io::Signals& signals)
      : options_(options),
        setup_(setup),
        signals_(signals),
        // With a command, standard output is the command's alone.
        console_(options.command.empty() ? STDOUT_FILENO : STDERR_FILENO, options.quiet),
        urgent_(STDERR_FILENO, false),
        trace_(console_, longest_name(setup.scenario.world)),
        retain_files_(setup.scenario),
        journal_file_(options.report.journal, JournalFile::Pipe::never_waited_for),
        simulation_(setup.scenario, {setup.timing}, connect_history()) {
    urgent_.begin_with("");
  }

  Exit go() {
    const WallTime start = WallClock::now();
    open();
    if (!options_.command.empty() && !simulation_.is_over()) start_command();
    wait_for_signal();
    runner_->run();

    const std::optional<int> status = command_ ? command_->status() : std::nullopt;
    if (status) runner_->take_the_rest();
    Verdict verdict = Verdict::of(options_.scenario, simulation_, WallClock::now() - start);
    verdict.port_warnings = warnings_;
    judge_command(status, verdict);
    command_.reset();
    const bool is_all_kept = report(verdict);

    if (status.value_or(0) != 0) return static_cast<Exit>(status.value_or(0));
    if (!verdict.has_passed()) return Exit::failed;
    return is_all_kept ? Exit::ok : Exit::bad_input;
  }

 private:
  JournalHistory& connect_history() {
    history_.copy_to(trace_);
    journal_file_.follow(setup_.scenario, history_);
    return history_;
  }

  void open() {
    open_control();
    runner_ = std::make_unique<Runner>(
        loop_, simulation_, setup_.pace, options_.strict,
        Runner::Hooks{
            [this](WallTime now) { trace_.set_wall_time(now); }, [this] { keep_records(); },
            [this](std::string_view device, std::string_view text) { warn(device, text); }});
    for (std::size_t line = 0; line < setup_.scenario.lines.size(); ++line)
      addresses_.ports.push_back(runner_->port_of(line));
    if (options_.ready_file) {
      const auto done =
          write_whole(*options_.ready_file, ready_text(setup_.scenario.world, addresses_),
                      Durability::until_power_fails);
      if (!done) throw UserError("--ready: {}", done.error());
    }
    console_.begin_with(
        greeting(setup_.scenario, simulation_.world(), addresses_, options_, console_));
  }

  void start_command() {
    io::Command::Environment environment = command_environment(setup_, addresses_);
    if (auto shim = options_.no_shim ? io::Command::Environment() : shim_environment()) {
      environment.merge(*shim);
    } else {
      urgent_.print(fmt::format("ttyplc: {}, so the command runs without it\n", shim.error()));
    }
    command_ = std::make_unique<io::Command>(command_words(options_, setup_.scenario, addresses_),
                                             environment);
  }

  void open_control() {
    try {
      server_ = std::make_unique<control::Server>(
          loop_, setup_.control ? *setup_.control : io::new_default_address(), setup_.token,
          [this](const io::Request& request, const std::shared_ptr<control::Caller>& caller) {
            runner_->handle(request, caller);
          });
      addresses_.control = to_string(server_->address());
    } catch (const UserError& error) {
      if (setup_.control) throw;
      urgent_.print(
          fmt::format("ttyplc: there is no control API: {}. Give --control\n", error.what()));
    }
  }

  void warn(std::string_view device, std::string_view text) {
    constexpr std::size_t max_kept = 20;
    const std::string warning = fmt::format("{}{}{}", device, device.empty() ? "" : ": ", text);
    if (options_.quiet) urgent_.print(fmt::format("ttyplc: {}\n", warning));
    if (warnings_.size() < max_kept) warnings_.push_back(warning);
    history_.record(simulation_.now(), device, Topic::warning, text);
  }

  void keep_records() {
    journal_file_.flush();
    std::string trouble = journal_file_.trouble();
    if (WallClock::now() >= next_retain_) {
      next_retain_ = WallClock::now() + retain_interval;
      if (const auto done = retain_files_.save(simulation_.world()); !done) trouble = done.error();
    }
    if (!trouble.empty() && !std::exchange(has_warned_of_files_, true)) warn("", trouble);
  }

  void wait_for_signal() {
    signal_arrivals_.when_readable([this] {
      while (const auto signal = signals_.take()) obey(*signal);
      wait_for_signal();
    });
  }

  void obey(const io::Signals::Signal& signal) {
    if (!command_) {
      runner_->stop();
    } else if (signal.number == SIGCHLD) {
      command_->reap();
      if (command_->status()) runner_->stop();
    } else {
      pass_on(signal);
    }
  }

  void pass_on(const io::Signals::Signal& signal) {
    if (!signal.is_from_keyboard || !command_->shares_our_group()) command_->signal(signal.number);
    // A debugger or a prompt may take a Ctrl-C and go on, so it takes two in a row to insist.
    const WallTime now = WallClock::now();
    const bool insists = signal.number == SIGINT && now - std::exchange(last_interrupt_, now) < 1s;
    const bool is_final =
        insists || signal.number == SIGTERM || signal.number == SIGHUP || signal.number == SIGQUIT;
    if (is_final && !std::exchange(is_winding_up_, true))
      wind_up_.at(now + time_to_wind_up, [this] { runner_->stop(); });
  }

  void judge_command(std::optional<int> status, Verdict& verdict) const {
    if (!command_ || status == 0) return;
    const std::string name = printable(options_.command.front());
    if (!status && !verdict.has_passed()) {
      verdict.failures.back().details.push_back(name + " was still running, and is ended for this");
      return;
    }
    const std::string what =
        status ? fmt::format("{} ended with status {}", name, describe_status(*status))
               : fmt::format("{} was still running {}, and had to be ended", name,
                             runner_->is_out_of_time() ? "at the end of --duration"
                                                       : "when the run was stopped");
    verdict.failures.insert(verdict.failures.begin(),
                            simulation_.script_runner().completed({what}, {}));
  }

  /// False if a file could not be written.
  bool report(const Verdict& verdict) {
    journal_file_.finish();
    std::vector<std::string> troubles{journal_file_.trouble()};
    if (const auto done = retain_files_.save(simulation_.world()); !done)
      troubles.push_back(done.error());
    if (const auto& path = options_.report.junit) {
      if (const auto done = write_whole(*path, to_junit({verdict})); !done)
        troubles.push_back("--junit: " + done.error());
    }
    if (const auto done = save_drill_report(options_.report, simulation_); !done)
      troubles.push_back(done.error());
    std::erase(troubles, "");

    trace_.account_for_hidden();
    console_.print(farewell(simulation_.world(), trace_.totals()) + verdict.describe_faults() +
                   verdict.describe_drill());
    console_.drain();
    urgent_.print(verdict.warnings());
    if (!verdict.has_passed())
      urgent_.print('\n' + verdict.describe_failures() + urgent_.paint(Ink::red, "FAILED") + '\n');
    for (const std::string& trouble : troubles) urgent_.print(fmt::format("ttyplc: {}\n", trouble));
    urgent_.drain();
    if (verdict.has_passed() && troubles.empty() &&
        (!options_.command.empty() || setup_.scenario.script.expects_anything()))
      console_.print(console_.paint(Ink::bold, "Passed.") + '\n');
    return troubles.empty();
  }

  const RunOptions& options_;
  RunSetup& setup_;
  const io::Signals& signals_;
  io::Loop loop_;
  // Early, so that it goes late: `ttyplc ctl stop` returns when this hangs up on it.
  std::unique_ptr<control::Server> server_;
  Output console_;
  Output urgent_;  ///< what even --quiet does not keep back
  Trace trace_;
  RetainFiles retain_files_;
  JournalFile journal_file_;
  std::vector<std::string> warnings_;
  JournalHistory history_;
  Simulation simulation_;
  std::unique_ptr<Runner> runner_;
  Addresses addresses_;

  std::unique_ptr<io::Command> command_;
  io::Readiness signal_arrivals_{loop_, signals_.descriptor()};
  io::Timer wind_up_{loop_};
  WallTime last_interrupt_;
  bool is_winding_up_ = false;
  WallTime next_retain_;
  bool has_warned_of_files_ = false;
};

}  // namespace

Exit run(const RunOptions& options) {
  Loaded scenario = load_scenario(options.scenario);
  check_outputs(options.report, options.ready_file, options.scenario,
                scenario ? &*scenario : nullptr);
  // An earlier run's report must not pass for that of one that never began.
  const auto report_errors = [&](const std::vector<Problem>& problems) {
    if (const auto& path = options.report.junit)
      value_of("--junit", write_whole(*path, to_junit({Verdict::of(options.scenario, problems)})));
  };
  if (!scenario) {
    fmt::print(stderr, "{}", Verdict::of(options.scenario, scenario.error()).describe_failures());
    report_errors(scenario.error());
    return Exit::bad_input;
  }
  try {
    RunSetup setup = set_up_run(options, std::move(*scenario));
    const io::Signals signals(!options.command.empty());
    if (!options.command.empty()) make_private(setup);
    return Run(options, setup, signals).go();
  } catch (const UserError& error) {
    report_errors({{{}, error.what()}});
    throw;
  }
}

}  // namespace ttyplc::cli
