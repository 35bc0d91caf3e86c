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
constexpr std::array<Command, command_count> order_of_service{Command::reset, Command::go_origin,
                                                              Command::start, Command::pause};

}  // namespace

void LiftControl::take_orders(const Scan& scan) {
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
    const Order order{command, from_panel, goal};
    const auto objection = object_to(order, memory);
    if (!objection) {
      obey(order, scan);
      return;
    }
    lowest = lowest == Refusal::none ? objection->code : std::min(lowest, objection->code);
    scan.log_refusal(command, objection->code, objection->why);
  };
  for (const Command command : order_of_service) {
    if ((pressed & flag(command)) != 0) consider(command, true, panel_.surface, panel_.height);
    if ((written & flag(command)) != 0) {
      consider(command, false, registers_.surface_wanted, registers_.height_wanted);
    }
  }
  memory.set(registers_.refusal, code_of(lowest));
}

/// The checks are in the order of their refusal codes, so the lowest code is reported.
std::optional<LiftControl::Objection> LiftControl::object_to(const Order& order,
                                                             const Memory& memory) const {
  if (order.command == Command::pause) return std::nullopt;  // stopping is never refused

  const bool is_new_move =
      order.command == Command::go_origin || (order.command == Command::start && !paused_);
  if (is_new_move && step_ != Step::idle) {
    return Objection{Refusal::busy, paused_
                                        ? "a job is paused: start resumes it, and reset gives it up"
                                        : "wait for done"};
  }
  if (is_new_move) {
    if (auto objection = object_to_goal(order.goal, memory)) return objection;
  }
  if (is_new_move && alarm_ != Alarm::none)
    return Objection{Refusal::alarm_standing, "reset it first"};
  if (const Alarm cause = standing_cause(memory);
      order.command == Command::reset && cause != Alarm::none) {
    return Objection{Refusal::alarm_standing,
                     fmt::format("there is still a cause: {}", to_string(cause))};
  }
  if (!order.from_panel && memory.get(panel_.local)) {
    return Objection{Refusal::local_control, "the panel's selector is at local"};
  }
  const int surface = order.goal.surface;
  if (is_new_move && surface != 0 && surfaces_.where_is(surface) == Whereabouts::missing) {
    return Objection{Refusal::stock_empty, fmt::format("surface {} is missing", surface)};
  }
  return std::nullopt;
}

std::optional<LiftControl::Objection> LiftControl::object_to_goal(const Goal& goal,
                                                                  const Memory& memory) const {
  if (goal.surface != 0 && goal.surface != surfaces_.aboard() && !is_at_origin(memory)) {
    return Objection{Refusal::not_at_origin,
                     "a change of surface starts there: send go_origin first"};
  }
  if (goal.surface > surface_count) {
    return Objection{Refusal::no_such_surface,
                     fmt::format("{} is not 0 to {}", goal.surface, surface_count)};
  }
  if (std::abs(goal.height_mm) > highest_job_mm) {
    return Objection{Refusal::height_out_of_range,
                     fmt::format("{0} is not -{1} to {1}", goal.height_mm, highest_job_mm)};
  }
  return std::nullopt;
}

void LiftControl::obey(const Order& order, const Scan& scan) {
  const auto log = [&](std::string_view what) {
    scan.logger.log(Severity::news, fmt::format("{}{}: {}", to_string(order.command),
                                                order.from_panel ? " at the panel" : "", what));
  };
  done_ = false;
  if (order.command == Command::pause) {
    paused_ = step_ != Step::idle;
    positioner_.halt();
    log(paused_ ? "the job waits for start" : "there is no job to pause");
  } else if (order.command == Command::reset && paused_) {
    end_job();
    log("the paused job is given up");
  } else if (order.command == Command::reset) {
    log(std::exchange(alarm_, Alarm::none) == Alarm::none ? "there is no alarm"
                                                          : "the alarm is cleared");
  } else if (paused_) {
    paused_ = false;
    log("the job goes on");
  } else {
    goal_ = order.goal;
    const std::string what =
        goal_.surface == 0 ? "the support" : fmt::format("surface {}", goal_.surface);
    log(fmt::format("{} to {} mm", what, goal_.height_mm));
    begin(next_step(), scan);
  }
}

}  // namespace ttyplc::lift
