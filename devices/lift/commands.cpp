// The lift's commands, from the host and from the local panel.

#include <algorithm>
#include <cmath>
#include <utility>

#include "devices/lift/control.hpp"

namespace ttyplc::lift {
namespace {

constexpr unsigned command_count = 4;
constexpr unsigned command_mask = (1U << command_count) - 1;

// The order for commands that arrive in the same scan. Reset is first, so that it can allow a move.
// Pause is last, so that it has priority.
constexpr std::array<Command, command_count> command_order{Command::reset, Command::go_origin,
                                                           Command::start, Command::pause};

}  // namespace

void LiftControl::take_commands(const Scan& scan) {
  Memory& memory = scan.memory;
  const unsigned written = memory.get(registers_.command) & command_mask;
  memory.set(registers_.command, memory.get(registers_.command) & ~command_mask);

  const unsigned held = memory.get_bits(panel_.buttons, command_count);
  unsigned pressed = held & ~std::exchange(buttons_held_, held);
  if (!memory.get(panel_.local)) pressed &= flag(Command::pause);
  if (written == 0 && pressed == 0) return;

  // While a switch was faulty, a surface may have moved without being detected.
  if (((written | pressed) & flag(Command::reset)) != 0) surfaces_.recount();

  Refusal lowest = Refusal::none;
  const auto consider = [&](Command command, bool from_panel, Word surface, Word height) {
    const Goal goal = command == Command::start
                          ? Goal{memory.get(surface), memory.get_signed(height)}
                          : Goal{.is_return = true};
    const Request request{command, from_panel, goal};
    const auto rejection = check_request(request, memory);
    if (!rejection) {
      carry_out(request, scan);
      return;
    }
    lowest = lowest == Refusal::none ? rejection->code : std::min(lowest, rejection->code);
    scan.log_refusal(command, rejection->code, rejection->why);
  };
  for (const Command command : command_order) {
    if ((pressed & flag(command)) != 0) consider(command, true, panel_.surface, panel_.height);
    if ((written & flag(command)) != 0) {
      consider(command, false, registers_.surface_wanted, registers_.height_wanted);
    }
  }
  memory.set(registers_.refusal, code_of(lowest));
}

/// The checks are in the order of their refusal codes, so the lowest code is reported.
std::optional<LiftControl::Rejection> LiftControl::check_request(const Request& request,
                                                                 const Memory& memory) const {
  if (request.command == Command::pause) return std::nullopt;  // stopping is never refused

  const bool is_new_move =
      request.command == Command::go_origin || (request.command == Command::start && !paused_);
  if (is_new_move && step_ != Step::idle) {
    return Rejection{Refusal::busy, paused_
                                        ? "a job is paused: start resumes it, and reset cancels it"
                                        : "wait for done"};
  }
  if (is_new_move) {
    if (auto rejection = check_goal(request.goal, memory)) return rejection;
  }
  if (is_new_move && alarm_ != Alarm::none)
    return Rejection{Refusal::alarm_active, "reset the alarm first"};
  if (const Alarm cause = persistent_cause(memory);
      request.command == Command::reset && cause != Alarm::none) {
    return Rejection{Refusal::alarm_active,
                     fmt::format("the cause is still present: {}", to_string(cause))};
  }
  if (!request.from_panel && memory.get(panel_.local)) {
    return Rejection{Refusal::local_control, "the panel's selector is at local"};
  }
  const int surface = request.goal.surface;
  if (is_new_move && surface != 0 && surfaces_.where_is(surface) == Location::missing) {
    return Rejection{Refusal::stock_empty, fmt::format("surface {} is missing", surface)};
  }
  return std::nullopt;
}

std::optional<LiftControl::Rejection> LiftControl::check_goal(const Goal& goal,
                                                              const Memory& memory) const {
  if (goal.surface != 0 && goal.surface != surfaces_.aboard() && !is_at_origin(memory)) {
    return Rejection{Refusal::not_at_origin,
                     "a change of surface must start at the origin: send go_origin first"};
  }
  if (goal.surface > surface_count) {
    return Rejection{Refusal::no_such_surface,
                     fmt::format("{} is not 0 to {}", goal.surface, surface_count)};
  }
  if (std::abs(goal.height_mm) > highest_job_mm) {
    return Rejection{Refusal::height_out_of_range,
                     fmt::format("{0} is not -{1} to {1}", goal.height_mm, highest_job_mm)};
  }
  return std::nullopt;
}

void LiftControl::carry_out(const Request& request, const Scan& scan) {
  const auto log = [&](std::string_view what) {
    scan.logger.log(Severity::news, fmt::format("{}{}: {}", to_string(request.command),
                                                request.from_panel ? " at the panel" : "", what));
  };
  done_ = false;
  if (request.command == Command::pause) {
    paused_ = step_ != Step::idle;
    positioner_.halt();
    log(paused_ ? "the job is paused until the next start" : "there is no job to pause");
  } else if (request.command == Command::reset && paused_) {
    end_job();
    log("the paused job is cancelled");
  } else if (request.command == Command::reset) {
    log(std::exchange(alarm_, Alarm::none) == Alarm::none ? "there is no alarm"
                                                          : "the alarm is cleared");
  } else if (paused_) {
    paused_ = false;
    log("the job continues");
  } else {
    goal_ = request.goal;
    const std::string what =
        goal_.surface == 0 ? "the support" : fmt::format("surface {}", goal_.surface);
    log(fmt::format("{} to {} mm", what, goal_.height_mm));
    begin(next_step(), scan);
  }
}

}  // namespace ttyplc::lift
