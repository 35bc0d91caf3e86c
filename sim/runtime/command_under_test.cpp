#include "sim/runtime/command_under_test.hpp"

#include <csignal>
#include <cstring>
#include <utility>

#include "base/text.hpp"
#include "base/user_error.hpp"

namespace ttyplc::runtime {
namespace {

std::vector<std::string> with_port(std::vector<std::string> words, const std::string& port) {
  constexpr std::string_view mark = "{port}";
  for (std::string& word : words) {
    for (std::size_t at = word.find(mark); at != std::string::npos;
         at = word.find(mark, at + port.size()))
      word.replace(at, mark.size(), port);
  }
  return words;
}

io::Command::Environment with_addresses(io::Command::Environment environment,
                                        const report::Addresses& addresses,
                                        const std::string& token) {
  environment["TTYPLC_PORT"] = addresses.ports.front().address;
  environment["TTYPLC_CONTROL"] = addresses.control;
  for (const report::PortAddress& port : addresses.ports) {
    const std::string variable = port_variable(port.name);
    if (!environment.emplace(variable, port.address).second)
      throw UserError("two devices' ports would both be in {}. Rename one", variable);
  }
  if (!token.empty()) environment["TTYPLC_TOKEN"] = token;
  return environment;
}

std::string describe_status(int status) {
  const bool is_signal = status > 128 && status < 128 + SIGRTMIN;
  return is_signal ? fmt::format("{} ({})", status, strsignal(status - 128))
                   : std::to_string(status);
}

}  // namespace

CommandUnderTest::CommandUnderTest(io::Loop& loop, const RunSpec& spec,
                                   const report::Addresses& addresses,
                                   io::Command::Environment environment, std::optional<int> output,
                                   std::function<void()> stop_run)
    : name_(printable(spec.command.front())),
      command_(with_port(spec.command, addresses.ports.front().address),
               with_addresses(std::move(environment), addresses, spec.token), output),
      stop_run_(std::move(stop_run)),
      grace_period_(spec.grace_period),
      grace_timer_(loop) {}

void CommandUnderTest::interrupt() const { command_.signal(SIGINT); }

void CommandUnderTest::on_signal(const io::Signals::Signal& signal) {
  if (signal.number != SIGCHLD) {
    forward(signal);
    return;
  }
  command_.reap();
  if (status()) stop_run_();
}

void CommandUnderTest::forward(const io::Signals::Signal& signal) {
  if (!signal.is_from_keyboard || !command_.shares_our_group()) command_.signal(signal.number);
  // A debugger or a prompt continues after one Ctrl-C, so only two in a second end the run.
  const WallTime now = WallClock::now();
  const bool is_second_interrupt =
      signal.number == SIGINT && now - std::exchange(last_interrupt_, now) < 1s;
  const bool ends_run = is_second_interrupt || signal.number == SIGTERM ||
                        signal.number == SIGHUP || signal.number == SIGQUIT;
  if (ends_run && !std::exchange(is_in_grace_period_, true))
    grace_timer_.at(now + grace_period_, stop_run_);
}

void CommandUnderTest::judge(report::Verdict& verdict, const Simulation& simulation,
                             bool is_out_of_time) const {
  const std::optional<int> exit_status = verdict.command_status = status();
  verdict.has_command_died = command_.has_died_of_signal();
  if (exit_status == 0) return;
  if (!exit_status && !verdict.has_passed()) {
    verdict.failures.back().details.push_back(name_ + " was still running, so it was stopped");
    return;
  }
  const std::string what =
      exit_status
          ? fmt::format("{} ended with status {}", name_, describe_status(*exit_status))
          : fmt::format("{} was still running {}, and had to be ended", name_,
                        is_out_of_time ? "at the end of --duration" : "when the run was stopped");
  verdict.failures.insert(verdict.failures.begin(),
                          simulation.script_runner().completed({what}, {}));
}

}  // namespace ttyplc::runtime
