// The cutter's commands.

#include <algorithm>
#include <utility>

#include "devices/cutter/control.hpp"

namespace ttyplc::cutter {
namespace {

// The order for commands that arrive in the same scan. Reset is first, so that it can allow a job.
// Stop is last, so that it has priority.
constexpr std::array command_order{Command::reset, Command::home,  Command::move,
                                   Command::start, Command::pause, Command::stop};
constexpr unsigned command_mask = (1U << command_order.size()) - 1;

}  // namespace

void CutterControl::take_commands(const Scan& scan) {
  Memory& memory = scan.memory;
  const unsigned written = memory.get(registers_.command) & command_mask;
  if (written == 0) return;
  memory.set(registers_.command, memory.get(registers_.command) & ~command_mask);

  Refusal lowest = Refusal::none;
  for (const Command command : command_order) {
    if ((written & flag(command)) == 0) continue;
    if (const auto did = carry_out(command, memory)) {
      done_ = false;
      scan.logger.log(Severity::news, fmt::format("{}: {}", to_string(command), *did));
    } else {
      const Refusal code = did.error().code;
      lowest = lowest == Refusal::none ? code : std::min(lowest, code);
      scan.log_refusal(command, code, did.error().why);
    }
  }
  memory.set(registers_.refusal, code_of(lowest));
}

tl::expected<std::string, CutterControl::Rejection> CutterControl::carry_out(Command command,
                                                                             const Memory& memory) {
  const bool holds_back = command == Command::stop || command == Command::pause;
  if (holds_back && phase() == Phase::spinning_down)
    return "the job is already ending: the wheel is slowing down";
  if (command == Command::stop) return stop_job();
  if (command == Command::pause) {
    paused_ = phase() != Phase::idle;
    return paused_ ? "the axes are paused until the next start" : "there is no job to pause";
  }
  if (command == Command::start && std::exchange(paused_, false)) return "the job continues";
  if (command != Command::reset) return begin_job(command, memory);

  if (const Alarm cause = persistent_cause(memory); cause != Alarm::none) {
    return tl::unexpected(Rejection{
        Refusal::alarm_active, fmt::format("the cause is still present: {}", to_string(cause))});
  }
  return std::exchange(alarm_, Alarm::none) == Alarm::none ? "there is no alarm"
                                                           : "the alarm is cleared";
}

/// The checks are in the order of their refusal codes, so the lowest code is reported.
tl::expected<std::string, CutterControl::Rejection> CutterControl::begin_job(Command command,
                                                                             const Memory& memory) {
  const auto reject = [](Refusal code, std::string why) {
    return tl::unexpected(Rejection{code, std::move(why)});
  };
  const bool is_cut = command == Command::start;
  if (phase() != Phase::idle) return reject(Refusal::busy, "wait for done, or send stop");
  if (!homed_ && command != Command::home) return reject(Refusal::not_homed, "send home first");

  Result<Plan> plan = plan_homing();
  if (command == Command::move) plan = plan_move(memory, registers_);
  if (is_cut)
    plan = plan_cut(
        memory, registers_,
        {axes_[x_axis].position_mm(), axes_[y_axis].position_mm(), axes_[z_axis].position_mm()});
  if (!plan) return reject(Refusal::bad_setting, plan.error());
  if (is_cut && !memory.get(io_.hood_switch))
    return reject(Refusal::hood_open, "shut the hood first");
  if (alarm_ != Alarm::none) return reject(Refusal::alarm_active, "reset the alarm first");
  if (is_cut && !memory.get(io_.clamp_switch))
    return reject(Refusal::not_clamped, "clamp the bar first");

  plan_ = std::move(*plan);
  progress_percent_ = slices_done_ = 0;
  if (command == Command::home) homed_ = false;
  return plan_.summary;
}

std::string CutterControl::stop_job() {
  if (phase() == Phase::idle) return "there is no job to stop";
  if (!is_cut_job()) {
    end_job();
    return "the axes stop where they are";
  }
  plan_.segments = stop_segments();
  segment_ = 0;
  paused_ = false;
  is_stopping_ = true;
  return "the wheel leaves the cut, and stops";
}

}  // namespace ttyplc::cutter
