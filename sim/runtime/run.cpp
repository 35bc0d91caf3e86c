#include "sim/runtime/run.hpp"

#include <utility>

#include "base/user_error.hpp"
#include "base/wall_clock.hpp"
#include "sim/runtime/shim.hpp"

namespace ttyplc::runtime {
namespace {

constexpr Duration retain_interval = 1s;
constexpr std::size_t max_warnings_in_verdict = 20;

}  // namespace

Run::Run(RunSpec spec, const io::Signals& signals, RunObserver& observer)
    : spec_(std::move(spec)),
      signals_(signals),
      observer_(observer),
      retain_files_(spec_.scenario),
      journal_file_(spec_.journal_file, report::JournalFile::SlowReader::queue),
      simulation_(spec_.scenario, {spec_.timing}, connect_history()) {
  if (!spec_.command.empty()) use_private_folder();
  open_control();
  Runner::Listener& listener = *this;
  runner_ = std::make_unique<Runner>(loop_, simulation_, *review_,
                                     ScaledClock(spec_.speed, spec_.end.value_or(latest_end)),
                                     spec_.is_strict, listener);
  for (const NamedPort& port : named_ports(spec_.scenario.world))
    addresses_.ports.push_back({port, runner_->port_of(port.line)});
}

JournalHistory& Run::connect_history() {
  if (Journal* journal = observer_.journal()) history_.copy_to(*journal);
  journal_file_.follow(spec_.scenario, history_);
  review_ = std::make_unique<Review>(spec_.scenario.world, history_);
  return history_;
}

/// Puts the ptys and the control socket that have no given path into a new folder, so that several
/// tests can run at the same time.
void Run::use_private_folder() {
  private_folder_ = std::make_unique<io::PrivateFolder>();
  for (LineSpec& line : spec_.scenario.lines) {
    if (line.port.kind == PortSpec::Kind::pty && line.port.path.empty())
      line.port.path = private_folder_->path() / line.owner;
  }
  if (!spec_.control)
    spec_.control = {.path = private_folder_->path() / io::PrivateFolder::control_socket};
}

void Run::open_control() {
  try {
    server_ = std::make_unique<control::Server>(
        loop_, spec_.control ? *spec_.control : io::new_default_address(), spec_.token,
        spec_.scenario,
        [this](const control::ParsedRequest& request,
               const std::shared_ptr<control::Caller>& caller) {
          runner_->handle(request, caller);
        });
    addresses_.control = to_string(server_->address());
  } catch (const UserError& error) {
    if (spec_.control) throw;
    observer_.on_missing_feature(
        fmt::format("there is no control API: {}. Give --control", error.what()));
  }
}

report::Verdict Run::run_to_end(std::optional<int> command_output) {
  const WallTime start = WallClock::now();
  if (!spec_.command.empty() && !simulation_.is_over()) start_command(command_output);
  runner_->run();

  if (command_ && command_->status()) runner_->serve_remaining();
  auto verdict = report::Verdict::of(spec_.name, simulation_, WallClock::now() - start);
  verdict.warnings.insert(verdict.warnings.end(), warnings_.begin(), warnings_.end());
  if (command_) command_->judge(verdict, simulation_, runner_->is_out_of_time());
  command_.reset();
  add_review(verdict);
  verdict.file_errors = finish_files();
  return verdict;
}

void Run::add_review(report::Verdict& verdict) {
  World& world = simulation_.world();
  review_->conclude(world);
  verdict.findings = review_->findings(world);
  verdict.accounts = review_->accounts();
  for (Finding& finding : verdict.findings)
    finding.fails_run = spec_.fail_on.contains(finding.kind);
  // The finding cpu-stopped says the same.
  for (const std::string& stop : world.unexpected_stops()) std::erase(verdict.doubts, stop);
}

void Run::start_command(std::optional<int> output) {
  const auto shim = spec_.uses_shim ? shim_environment() : io::Command::Environment();
  if (!shim) observer_.on_missing_feature(shim.error() + ", so the command runs without it");
  command_ = std::make_unique<CommandUnderTest>(loop_, spec_, addresses_,
                                                shim.value_or(io::Command::Environment()), output,
                                                [this] { runner_->stop(); });
}

void Run::on_signal(io::Signals::Signal signal) {
  if (command_) {
    command_->on_signal(signal);
  } else {
    runner_->stop();
  }
}

void Run::on_tick(WallTime now) {
  observer_.on_tick(now);
  const auto warn_once = [this](std::string_view error) {
    if (!std::exchange(has_warned_of_files_, true)) on_warning("", error);
  };
  journal_file_.flush();
  if (!journal_file_.error().empty()) warn_once(journal_file_.error());
  if (now < next_retain_) return;
  next_retain_ = now + retain_interval;
  if (const auto saved = retain_files_.save(simulation_.world()); !saved) warn_once(saved.error());
}

void Run::on_warning(std::string_view port, std::string_view text) {
  const std::string warning = fmt::format("{}{}{}", port, port.empty() ? "" : ": ", text);
  observer_.on_warning(warning);
  if (warnings_.size() < max_warnings_in_verdict) warnings_.push_back(warning);
  // The journal files it under the device, so the text must name a further port.
  const std::string_view device = port.substr(0, port.find('.'));
  simulation_.world().journal().record(simulation_.now(), device, Topic::warning,
                                       device == port ? text : warning);
}

std::vector<std::string> Run::finish_files() {
  std::vector<std::string> errors;
  journal_file_.finish();
  if (!journal_file_.error().empty()) errors.push_back(journal_file_.error());
  if (const auto saved = retain_files_.save(simulation_.world()); !saved)
    errors.push_back(saved.error());
  return errors;
}

}  // namespace ttyplc::runtime
