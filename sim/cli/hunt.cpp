#include "sim/hunt/hunt.hpp"

#include <unistd.h>

#include <algorithm>
#include <filesystem>

#include "base/files.hpp"
#include "base/text.hpp"
#include "base/user_error.hpp"
#include "sim/cli/options.hpp"
#include "sim/cli/verbs.hpp"
#include "sim/control/api.hpp"
#include "sim/hunt/planner.hpp"
#include "sim/hunt/saved_finding.hpp"
#include "sim/io/linux/run_files.hpp"
#include "sim/report/output.hpp"
#include "sim/report/review_report.hpp"
#include "sim/scenario/scenario_files.hpp"

namespace ttyplc::cli {
namespace {

/// On a terminal, one line that keeps changing. In a log, a new line now and then.
class ProgressPrinter final : public hunt::Progress {
 public:
  ~ProgressPrinter() override { report::show_status_line(""); }

  void on_news(std::string_view text) override {
    report::show_status_line("");
    report::print_to_stderr(printable(text) + '\n');
  }

  void on_status(std::string_view text) override {
    const WallTime now = WallClock::now();
    if (now < next_status_) return;
    next_status_ = now + (is_terminal_ ? Duration{200ms} : Duration{10s});
    if (is_terminal_) {
      report::show_status_line(text);
    } else {
      report::print_to_stderr(concat({text, "\n"}));
    }
  }

 private:
  bool is_terminal_ = ::isatty(STDERR_FILENO) != 0;
  WallTime next_status_;
};

Duration positive_time(std::string_view option, const std::string& text) {
  const Duration time = value_of(option, parse_duration(text));
  if (time < 1ms || time > 1000h)
    throw UserError("{} takes 1ms to 1000h, not {}", option, quote(text));
  return time;
}

void read_shard(const std::string& text, hunt::HuntSpec& spec) {
  const std::vector<std::string_view> parts = split(text, '/');
  const std::int64_t shard = parts.size() == 2 ? parse_integer(parts[0]).value_or(0) : 0;
  const std::int64_t count = parts.size() == 2 ? parse_integer(parts[1]).value_or(0) : 0;
  if (shard < 1 || shard > count || count > 10'000)
    throw UserError("--shard takes a part and the number of parts, from 1/8 to 8/8, not {}",
                    quote(text));
  spec.shard = static_cast<unsigned>(shard - 1);
  spec.shard_count = static_cast<unsigned>(count);
}

std::set<FaultKind> faults_from(const std::string& text) {
  std::vector<KnownFault> known = known_faults(nullptr);
  std::erase_if(
      known, [](const KnownFault& each) { return !hunt::huntable_faults().contains(each.kind); });
  std::set<FaultKind> kinds;
  for (const std::string_view name :
       trim(text).empty() ? std::vector{std::string_view()} : split(text, ','))
    kinds.insert(known[value_of("--faults", place_among(names_of(known), name, "fault"))].kind);
  return kinds;
}

void check_files(const HuntOptions& options) {
  namespace fs = std::filesystem;
  std::error_code ignored;
  // The folder is made only if there is a finding.
  fs::path existing = fs::absolute(options.out, ignored);
  while (!fs::exists(existing, ignored) && existing.has_relative_path())
    existing = existing.parent_path();
  if (!fs::is_directory(existing, ignored))
    throw UserError("--out: {} is not a folder", quote(existing.string()));
  if (!options.replay) value_of("--out", check_writable(existing / "finding.yaml"));
  for (const std::string& path : options.watch) {
    if (path.empty() || (fs::exists(path, ignored) && !fs::is_regular_file(path, ignored)))
      throw UserError("--watch: {} is not a plain file", quote(path));
  }
}

/// All but the scenario.
hunt::HuntSpec hunt_spec_from(const HuntOptions& options) {
  if (options.scenario.has_value() == options.replay.has_value())
    throw UserError(
        "give a scenario or --replay, and not both, as in `ttyplc hunt lift -- ./my-host "
        "{{port}}`");
  if (options.command.empty())
    throw UserError(
        "the host's command must follow --, as in `ttyplc hunt lift -- ./my-host {{port}}`");
  check_files(options);
  hunt::HuntSpec spec{.command = options.command,
                      .watched_files = options.watch,
                      .is_strict = options.strict,
                      .uses_shim = !options.no_shim,
                      .speed = parse_number(options.speed).value_or(0),
                      .budget = positive_time("--budget", options.budget),
                      .tries_pairs = !options.no_pairs,
                      .out_folder = options.out};
  if (spec.speed < 0.001 || spec.speed > 1000)
    throw UserError("--speed takes 0.001 to 1000 in a hunt, not {}", quote(options.speed));
  if (options.seed) spec.seed = value_of("--seed", parse_seed(*options.seed));
  if (options.duration) spec.duration = positive_time("--duration", *options.duration);
  if (options.patience) spec.patience = positive_time("--patience", *options.patience);
  if (options.shard) read_shard(*options.shard, spec);
  if (options.faults) spec.faults = faults_from(*options.faults);
  if (options.jobs) {
    const std::int64_t jobs = parse_integer(*options.jobs).value_or(0);
    if (jobs < 1 || jobs > 1000)
      throw UserError("--jobs takes 1 to 1000, not {}", quote(*options.jobs));
    spec.jobs = static_cast<unsigned>(jobs);
  }
  return spec;
}

std::vector<hunt::HuntSpec> plan_hunts(const HuntOptions& options, report::ReportFiles& files) {
  hunt::HuntSpec spec = hunt_spec_from(options);
  if (options.replay) {
    std::vector<std::string> names;
    for (const ScenarioName& each : expand_folders({*options.replay})) {
      files.check(each.name, nullptr);
      if (each.skip_reason.empty()) {
        names.push_back(each.name);
      } else {
        print_error(
            fmt::format("warning: {} is skipped: {}", printable(each.name), each.skip_reason));
      }
    }
    return hunt::plan_replays(names, spec);
  }

  spec.name = options.scenario.value_or("");
  if (std::error_code ignored; std::filesystem::is_fifo(spec.name, ignored))
    throw UserError(
        "a hunt needs its scenario in a file, since the findings that it saves include it");
  const Loaded scenario = load_and_warn(spec.name);
  files.check(spec.name, scenario ? &*scenario : nullptr);
  if (!scenario)
    throw UserError("{}",
                    trim(report::Verdict::of(spec.name, scenario.error()).describe_failures()));
  spec.source = value_of(spec.name, read_source(spec.name));
  return {spec};
}

FindingKinds fatal_findings(const HuntOptions& options) {
  if (!options.fail_on.empty()) return fail_on_from(options.fail_on, true);
  FindingKinds kinds = fail_on_from({"all"}, true);
  kinds.erase(FindingKind::gave_up);
  return kinds;
}

std::string last_line(const hunt::HuntResult& result) {
  const auto fatal =
      static_cast<std::size_t>(std::ranges::count_if(result.findings, &Finding::fails_run));
  if (fatal > 0)
    return report::styled_for(STDOUT_FILENO, report::Style::red, "FAILED") + ": " +
           counted(fatal, "finding") + ".\n";
  if (result.stop_signal) return "Interrupted.\n";
  if (!result.errors.empty()) return "";
  return report::styled_for(STDOUT_FILENO, report::Style::bold, "Passed.") +
         (result.has_doubts ? " But see what was not judged.\n" : "\n");
}

Exit hunt_and_report(const HuntOptions& options, report::ReportFiles& files,
                     const std::string& name) {
  const FindingKinds fatal = fatal_findings(options);
  const std::vector<hunt::HuntSpec> specs = plan_hunts(options, files);
  const io::Signals signals(true);
  io::remove_leftovers();
  hunt::HuntResult result;
  for (const hunt::HuntSpec& spec : specs) {
    ProgressPrinter progress;
    if (&spec == &specs.front()) {
      result = hunt::run_hunt(spec, signals, progress);
    } else if (!result.stop_signal) {
      result.add(hunt::run_hunt(spec, signals, progress));
    }
  }
  for (Finding& finding : result.findings) finding.fails_run = fatal.contains(finding.kind);

  if (const auto written = files.write_junit(result.to_verdicts(name)); !written)
    result.errors.push_back(written.error());
  if (options.json) {
    fmt::print("{}", result.to_json());
  } else {
    report::print_to_stdout(report::describe_findings(result.findings) + '\n' + result.summary() +
                            '\n' + last_line(result));
  }
  for (const std::string& error : result.errors) print_error(error);
  if (std::ranges::any_of(result.findings, &Finding::fails_run)) return Exit::failed;
  if (result.stop_signal) return static_cast<Exit>(128 + *result.stop_signal);
  return result.errors.empty() ? Exit::ok : Exit::bad_input;
}

}  // namespace

Exit run_hunt(const HuntOptions& options) {
  report::ReportFiles files{.junit = options.junit};
  const std::string name = options.scenario.value_or(options.replay.value_or("hunt"));
  return with_junit(files, name, [&] { return hunt_and_report(options, files, name); });
}

}  // namespace ttyplc::cli
