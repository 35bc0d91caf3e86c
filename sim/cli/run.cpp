#include "sim/runtime/run.hpp"

#include <unistd.h>

#include <algorithm>
#include <utility>

#include "base/text.hpp"
#include "base/user_error.hpp"
#include "sim/cli/options.hpp"
#include "sim/cli/verbs.hpp"
#include "sim/report/output.hpp"
#include "sim/report/review_report.hpp"
#include "sim/report/run_text.hpp"
#include "sim/report/trace.hpp"

namespace ttyplc::cli {
namespace {

using report::Verdict;

double speed_from(const RunOptions& options) {
  const auto speed = control::parse_speed(options.speed);
  if (!speed) throw UserError("--{}", speed.error());
  return *speed;
}

Timing timing_from(const RunOptions& options) {
  if (same_name(options.timing, "instant")) return Timing::instant;
  if (same_name(options.timing, "real")) return Timing::real;
  throw UserError("--timing is real or instant, not {}", quote(options.timing));
}

/// Reads [NAME=]PORT. An "=" after the first colon is part of the port's path.
void override_port(Scenario& scenario, std::string_view text) {
  const std::vector<DeviceSpec>& devices = scenario.world.devices;
  PortIndex port;
  if (const std::size_t equals = text.find('='); equals < text.find(':')) {
    const std::string_view name = text.substr(0, equals);
    if (find_named(devices, name.substr(0, name.find('.'))) == nullptr) {
      throw UserError("--port: no device called {}. The scenario has {}", quote(name),
                      join(names_of(named_ports(scenario.world)), ", "));
    }
    port = value_of("--port", find_port(devices, name));
    text.remove_prefix(equals + 1);
  }
  const std::size_t line = devices[port.device].lines[port.endpoint];
  scenario.lines.at(line).port = value_of("--port", parse_port(text));
}

runtime::RunSpec spec_from(const RunOptions& options, Scenario scenario) {
  runtime::RunSpec spec{.name = options.scenario,
                        .scenario = std::move(scenario),
                        .speed = speed_from(options),
                        .end = end_from(options.report),
                        .timing = timing_from(options),
                        .is_strict = options.strict,
                        .fail_on = fail_on_from(options.fail_on, false),
                        .token = token_from(options.control),
                        .command = options.command,
                        .uses_shim = !options.no_shim,
                        .journal_file = options.report.journal};
  apply_seed(options.report, spec.scenario);
  for (const std::string& port : options.ports) override_port(spec.scenario, port);
  if (const auto& address = options.control.address)
    spec.control = value_of("--control", parse_socket_address(*address));
  return spec;
}

std::size_t longest_port_name(const WorldSpec& world) {
  std::size_t longest = 0;
  for (const NamedPort& port : named_ports(world)) longest = std::max(longest, port.name.size());
  return longest;
}

/// Prints all that `run` has to say.
class RunPrinter final : public runtime::RunObserver {
 public:
  RunPrinter(const RunOptions& options, const WorldSpec& world)
      : options_(options),
        // Standard output belongs to the command, if there is one.
        output_(options.command.empty() ? STDOUT_FILENO : STDERR_FILENO),
        errors_(STDERR_FILENO),
        trace_(output_, longest_port_name(world)) {
    errors_.start();
  }

  void print_start(runtime::Run& run) {
    if (options_.quiet) return;
    std::string text = report::describe_ports(run.simulation(), run.addresses(), output_);
    if (options_.command.empty())
      text += report::suggest_commands(run.simulation(), run.addresses(), options_.program,
                                       options_.control.address.has_value());
    output_.start(text);
  }

  void print_end(Simulation& simulation, const Verdict& verdict) {
    if (!options_.quiet) {
      trace_.print_hidden_counts();
      output_.print(report::describe_end(simulation.world(), trace_.totals()) +
                    verdict.describe_fired_faults() + verdict.describe_drill() +
                    report::describe_accounts(verdict.accounts));
      output_.drain();
    }
    std::vector<Finding> findings = verdict.findings;
    std::erase_if(findings, [this](const Finding& each) {
      // With --quiet, the port's warning about it stands just above.
      return options_.quiet && each.kind == FindingKind::wrong_settings && !each.fails_run;
    });
    errors_.print(verdict.describe_doubts() + report::describe_findings(findings));
    if (!verdict.has_passed())
      errors_.print('\n' + verdict.describe_failures() +
                    errors_.styled(report::Style::red, "FAILED") + '\n');
    for (const std::string& error : verdict.file_errors) print_message(error);
    errors_.drain();

    const bool was_test =
        !options_.command.empty() || simulation.scenario().script.expects_anything();
    if (!options_.quiet && was_test && verdict.has_passed() && verdict.file_errors.empty()) {
      const std::string remark =
          verdict.findings.empty()
              ? ""
              : fmt::format(" The review has {}. To fail the run for that, give --fail-on.",
                            counted(verdict.findings.size(), "finding"));
      output_.print('\n' + output_.styled(report::Style::bold, "Passed.") + remark + '\n');
      output_.drain();
    }
  }

 private:
  Journal* journal() override { return options_.quiet ? nullptr : &trace_; }
  void on_tick(WallTime now) override { trace_.set_wall_time(now); }
  void on_warning(std::string_view text) override {
    if (options_.quiet) print_message(text);  // otherwise the trace shows it
  }
  void on_missing_feature(std::string_view text) override { print_message(text); }

  void print_message(std::string_view text) {
    errors_.print(fmt::format("ttyplc: {}\n", printable(text)));
  }

  const RunOptions& options_;
  report::Output output_;
  report::Output errors_;  ///< printed even with --quiet
  report::Trace trace_;
};

Exit exit_for(const Verdict& verdict) {
  if (const int status = verdict.command_status.value_or(0); status != 0)
    return static_cast<Exit>(status);
  if (!verdict.has_passed()) return Exit::failed;
  return verdict.file_errors.empty() ? Exit::ok : Exit::bad_input;
}

Exit serve(const RunOptions& options, runtime::RunSpec spec, const report::ReportFiles& files) {
  const io::Signals signals(!spec.command.empty());
  RunPrinter printer(options, spec.scenario.world);
  runtime::Run run(std::move(spec), signals, printer);
  throw_if_failed(files.write_ready(run.addresses()));
  printer.print_start(run);

  Verdict verdict = run.run_to_end();
  const auto note_error = [&](const Result<void>& written) {
    if (!written) verdict.file_errors.push_back(written.error());
  };
  note_error(files.write_drill_report(verdict));
  note_error(files.write_junit({verdict}));  // last, so that it has the other files' errors
  printer.print_end(run.simulation(), verdict);
  return exit_for(verdict);
}

Exit load_and_serve(const RunOptions& options, report::ReportFiles& files) {
  Loaded scenario = load_and_warn(options.scenario, injections_from(options.report));
  files.check(options.scenario, scenario ? &*scenario : nullptr);
  if (scenario) return serve(options, spec_from(options, std::move(*scenario)), files);

  const Verdict verdict = Verdict::of(options.scenario, scenario.error());
  report::print_to_stderr(verdict.describe_failures());
  throw_if_failed(files.write_junit({verdict}));
  return Exit::bad_input;
}

}  // namespace

Exit run(const RunOptions& options) {
  report::ReportFiles files = files_from(options.report);
  files.ready = options.ready_file;
  const Exit exit =
      with_junit(files, options.scenario, [&] { return load_and_serve(options, files); });
  io::remove_leftovers();  // at the end, since it reads the whole temporary folder
  return exit;
}

}  // namespace ttyplc::cli
