#include "devices/lift/control.hpp"

#include <cmath>

namespace ttyplc::lift {
namespace {

constexpr Duration flash_half_period = 500ms;

}  // namespace

LiftControl::LiftControl(const Design& design, const Io& io, const Panel& panel,
                         const Registers& registers)
    : design_(design),
      io_(io),
      panel_(panel),
      registers_(registers),
      positioner_(design, io),
      surfaces_(design, io),
      must_report_lost_position_(!design.starts_referenced) {}

void LiftControl::scan(Memory& memory, Duration elapsed, Logger& logger) {
  const Scan scan{memory, elapsed, logger};
  positioner_.sense(memory, elapsed);
  surfaces_.sense(memory);
  // While the CPU was stopped, the support came to rest, and a host may have driven the outputs.
  if (memory.get(registers_.first_scan)) {
    positioner_.halt();
    surfaces_.recount();
  }

  watch_for_alarms(scan);
  take_commands(scan);
  if (is_running()) run_step(scan);
  write_outputs(scan);
  write_registers(scan);
}

void LiftControl::restart(const Memory& memory) {
  Design design = design_;
  design.starts_referenced = false;
  LiftControl fresh(design, io_, panel_, registers_);
  fresh.positioner_.count_from_here(memory);
  copy_state(fresh, *this);
}

void LiftControl::serialize(Archive& archive) {
  archive("positioner", positioner_);
  archive("surfaces", surfaces_);
  archive("goal_surface", goal_.surface, 0, surface_count);
  archive("goal_height_mm", goal_.height_mm, -highest_job_mm, highest_job_mm);
  archive("goal_is_return", goal_.is_return);
  archive("step", step_, Step::idle, Step::to_height);
  archive("paused", paused_);
  archive("done", done_);
  archive("alarm", alarm_, Alarm::none, Alarm::position_lost);
  archive("sliding_for", sliding_for_);
  archive("job_time", job_time_);
  archive("heartbeat", heartbeat_);
  archive("buttons_held", buttons_held_);
  archive("was_at_limit", was_at_limit_);
  archive("must_report_lost_position", must_report_lost_position_);
  archive.added("is_recovering", is_recovering_);
  archive("host_beat", host_beat_);
  archive("since_host_beat", since_host_beat_);
}

bool LiftControl::is_at_origin(const Memory& memory) const {
  return memory.get(io_.origin_switch) && std::abs(positioner_.height_mm()) <= tolerance_mm;
}

/// The first rule that matches selects the step. The rules look only at the machine's current
/// state, so a new job can start wherever an earlier job was cancelled.
Step LiftControl::next_step() const {
  const bool has_goal_surface = goal_.surface == 0 || goal_.surface == surfaces_.aboard();
  if (step_ == Step::to_height || (step_ == Step::to_origin && goal_.is_return)) return Step::idle;
  if (step_ == Step::to_home_stock) return Step::stowing;
  if (step_ == Step::to_wanted_stock || surfaces_.is_between()) return Step::fetching;
  if (goal_.is_return || !positioner_.is_referenced()) return Step::to_origin;
  if (has_goal_surface) return Step::to_height;
  return surfaces_.aboard() != 0 ? Step::to_home_stock : Step::to_wanted_stock;
}

int LiftControl::stock_for_step() const {
  return surfaces_.aboard() != 0 ? surfaces_.aboard() : goal_.surface;
}

void LiftControl::begin(Step step, const Scan& scan) {
  if (step == Step::idle) {
    finish_job(scan);
    return;
  }
  step_ = step;
  sliding_for_ = {};
  std::string text = fmt::format("step {}: {}", code_of(step), to_string(step));
  if (step == Step::stowing || step == Step::fetching) {
    text += fmt::format(" surface {}", stock_for_step());
  } else if (step == Step::to_height) {
    text += fmt::format(", {} mm", goal_.height_mm);
  } else if (step != Step::to_origin) {
    text += fmt::format(", {:g} mm", design_.level_mm(level_of(stock_for_step())));
  }
  scan.logger.log(Severity::news, std::move(text));
}

void LiftControl::run_step(const Scan& scan) {
  bool is_over = false;
  switch (step_) {
    case Step::to_origin: is_over = has_reached_origin(scan); break;
    case Step::to_home_stock:
    case Step::to_wanted_stock: {
      const unsigned level = level_of(stock_for_step());
      is_over = has_arrived(positioner_.move_to(design_.level_mm(level)),
                            io_.level_switches + level, scan);
      break;
    }
    case Step::stowing: is_over = has_slid(surfaces_.aboard() == 0, scan); break;
    case Step::fetching: is_over = has_slid(surfaces_.on_support() != 0, scan); break;
    case Step::to_height:
      is_over = has_arrived(positioner_.move_to(goal_.height_mm), std::nullopt, scan);
      break;
    case Step::idle: break;
  }
  if (is_over) begin(next_step(), scan);
}

/// The count may have gone wrong before an alarm, and nothing may have shown that yet. So on the
/// first way back after an alarm, a wrong count starts a search, and does not raise another alarm.
bool LiftControl::has_reached_origin(const Scan& scan) {
  const Memory& memory = scan.memory;
  // A search gives the count its meaning, so there is nothing to doubt after one.
  is_recovering_ &= positioner_.is_referenced();
  const double height_mm = positioner_.height_mm();
  const bool is_on_wrong_side =
      memory.get(io_.above_origin) ? height_mm < -tolerance_mm : height_mm > tolerance_mm;
  const Positioner::Progress progress = positioner_.move_to_origin(memory);
  const bool has_missed =
      progress == Positioner::Progress::arrived && !memory.get(io_.origin_switch);
  if (is_recovering_ && (is_on_wrong_side || has_missed)) {
    scan.logger.log(Severity::news, "the encoder's count is wrong: searching for the origin");
    positioner_.invalidate_position();
    positioner_.halt();
    return false;
  }
  const bool is_there = has_arrived(progress, io_.origin_switch, scan);
  is_recovering_ &= !is_there;
  return is_there;
}

/// `proof` is a switch that must be on at the position where the encoder says the move has ended.
bool LiftControl::has_arrived(Positioner::Progress progress, std::optional<Bit> proof,
                              const Scan& scan) {
  using enum Positioner::Progress;
  if (progress == no_movement) raise(Alarm::no_movement, scan);
  if (progress == out_of_tolerance) raise(Alarm::out_of_tolerance, scan);
  if (progress == arrived && proof && !scan.memory.get(*proof))
    raise(Alarm::sensors_disagree, scan);
  return progress == arrived && alarm_ == Alarm::none;
}

bool LiftControl::has_slid(bool is_there, const Scan& scan) {
  sliding_for_ += scan.elapsed;
  const double due_s = design_.transfer_stroke_mm / design_.transfer_speed_mm_s;
  if (!is_there && sliding_for_ > from_seconds(1.25 * due_s) + 1s)
    raise(Alarm::transfer_timeout, scan);
  return is_there;
}

void LiftControl::finish_job(const Scan& scan) {
  if (!goal_.is_return) scan.memory.set(registers_.jobs, scan.memory.get(registers_.jobs) + 1);
  done_ = true;
  end_job();
  const int surface = surfaces_.on_support();
  scan.logger.log(Severity::news, fmt::format("done: {} at {} mm",
                                              surface == 0 ? "the empty support"
                                                           : fmt::format("surface {}", surface),
                                              std::lround(positioner_.height_mm())));
}

void LiftControl::end_job() {
  step_ = Step::idle;
  paused_ = false;
  positioner_.halt();
}

void LiftControl::write_outputs(const Scan& scan) {
  using parts::Direction;
  const bool has_job = step_ != Step::idle;
  job_time_ = has_job ? job_time_ + scan.elapsed : Duration{};
  const bool slides_out = is_running() && step_ == Step::stowing;
  const bool slides_in = is_running() && step_ == Step::fetching;

  Memory& memory = scan.memory;
  memory.set(io_.raise, positioner_.motor() == Direction::forward);
  memory.set(io_.lower, positioner_.motor() == Direction::reverse);
  memory.set(io_.slide_out, slides_out);
  memory.set(io_.slide_in, slides_in);
  memory.set(io_.right_side, (slides_out || slides_in) && is_on_right(stock_for_step()));
  memory.set(io_.lamp, has_job && job_time_ / flash_half_period % 2 == 0);
  memory.set(io_.sounder, slides_out || slides_in || positioner_.motor() != Direction::none);
}

void LiftControl::write_registers(const Scan& scan) {
  Memory& memory = scan.memory;
  const bool is_local = memory.get(panel_.local);
  const bool has_alarm = alarm_ != Alarm::none;
  memory.set(registers_.status,
             flag(Status::at_origin, is_at_origin(memory)) |
                 flag(Status::permitted, step_ == Step::idle && !has_alarm && !is_local) |
                 flag(Status::running, is_running()) | flag(Status::paused, paused_) |
                 flag(Status::done, done_) | flag(Status::alarm, has_alarm) |
                 flag(Status::loaded, memory.get(io_.load_switch)) |
                 flag(Status::lamp, memory.get(io_.lamp)) |
                 flag(Status::sounder, memory.get(io_.sounder)) | flag(Status::local, is_local));
  memory.set(registers_.step, code_of(step_));
  memory.set(registers_.surface, surfaces_.on_support());
  memory.set(registers_.height_measured, std::lround(positioner_.height_mm()));
  memory.set(registers_.stocked, surfaces_.stocked_bits());
  memory.set(registers_.alarm_code, code_of(alarm_));
  memory.set(registers_.load_kg, memory.get(io_.load_cell));
  for (int surface = 1; surface <= surface_count; ++surface) {
    memory.set(registers_.locations + static_cast<unsigned>(surface - 1),
               code_of(surfaces_.where_is(surface)));
  }

  memory.set(registers_.heartbeat,
             memory.get(registers_.heartbeat) + heartbeat_.count(scan.elapsed));
}

}  // namespace ttyplc::lift
