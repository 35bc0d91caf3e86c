#include "devices/lift/mechanics.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "devices/api/logic_kit.hpp"

namespace ttyplc::lift {
namespace {

using parts::CamSwitch;
using parts::Direction;

constexpr std::array<double, surface_count> weights_kg{1250, 1480, 920,  1760, 2000,
                                                       1100, 1620, 1340, 780,  1890};

constexpr Duration motor_ramp = 300ms;
constexpr double limit_margin_mm = 20;  // from the last working height to the limit switch
constexpr double stop_margin_mm = 40;   // from the last working height to the hard stop
constexpr double load_effect = 0.35;    // how much the rated load changes the coast distance
constexpr double brake_scatter = 0.15;

constexpr CamSwitch upper_limit{.from_mm = highest_job_mm + limit_margin_mm};
constexpr CamSwitch origin_switch = CamSwitch::around(0, tolerance_mm);
constexpr CamSwitch above_origin{.from_mm = 0};

double deepest_mm(const Design& design) { return design.level_mm(level_count - 1); }

}  // namespace

LiftMechanics::LiftMechanics(const Design& design, const Start& start, const Io& io, Random random)
    : design_(design),
      io_(io),
      random_(random),
      lower_limit_{.to_mm = deepest_mm(design) - limit_margin_mm},
      support_({deepest_mm(design) - stop_margin_mm, highest_job_mm + stop_margin_mm,
                design.lift_speed_mm_s, motor_ramp},
               start.height_mm),
      encoder_(design.encoder_step_mm, design.starts_referenced ? start.height_mm : 0),
      transfer_({0, design.transfer_stroke_mm, design.transfer_speed_mm_s}, 0),
      aboard_(start.carrying) {
  for (unsigned level = 0; level < level_count; ++level) {
    level_switches_.at(level) = CamSwitch::around(design.level_mm(level), tolerance_mm);
  }
  for (int surface = 1; surface <= surface_count; ++surface) {
    const bool is_away = surface == aboard_ || surface == design.missing_surface;
    stocks_.at(index_of(surface)) = is_away ? 0 : surface;
  }
}

void LiftMechanics::step(Memory& terminals, Duration elapsed) {
  move_support(terminals, elapsed);
  move_transfer(terminals, elapsed);
  drive_sensors(terminals);
}

std::vector<Signal> LiftMechanics::signals() {
  return {{"height", "mm", "the support's physical height"},
          {"transfer", "mm", "how far a surface has slid off the support"},
          {"carried", "", "the surface that is fully on the support; 0 for none"}};
}

double LiftMechanics::signal(std::size_t index) const {
  return std::array{height_mm(), transfer_.position_mm(), is_between() ? 0.0 : aboard_}.at(index);
}

std::vector<Detail> LiftMechanics::details(const Memory& terminals) const {
  std::vector<Detail> details{Detail::of("aboard", aboard_),
                              Detail::of("open_stock", is_between() ? open_stock_ : 0),
                              Detail::of("motor", sign_of(motor_)),
                              Detail::of("extra_load", defects_.extra_load_kg > 0),
                              Detail::of("e_stop", defects_.e_stop_pressed),
                              Detail::of("lamp", terminals.get(io_.lamp)),
                              Detail::of("sounder", terminals.get(io_.sounder))};
  for (int stock = 1; stock <= surface_count; ++stock)
    details.push_back(Detail::of(fmt::format("stock_{}", stock), in_stock(stock)));
  return details;
}

void LiftMechanics::serialize(Archive& archive) {
  archive("random", random_);
  archive("support", support_);
  archive("motor", motor_, Direction::reverse, Direction::forward);
  archive("encoder", encoder_);
  archive("transfer", transfer_);
  archive.list("stocks", stocks_, [&](std::string_view stock, int& surface) {
    archive(stock, surface, 0, surface_count);
  });
  archive("aboard", aboard_, 0, surface_count);
  archive("open_stock", open_stock_, is_between() ? 1 : 0, surface_count);
}

bool LiftMechanics::has_power() const {
  return !defects_.e_stop_pressed && !defects_.motor_tripped;
}

double LiftMechanics::load_kg() const {
  if (aboard_ == 0) return defects_.extra_load_kg;
  const double share = 1 - (transfer_.position_mm() / design_.transfer_stroke_mm);
  return (share * weights_kg.at(index_of(aboard_))) + defects_.extra_load_kg;
}

/// A load shortens the coast on the way up, and lengthens it on the way down.
double LiftMechanics::draw_coast_mm(Direction direction) {
  const double load = std::min(load_kg() / rated_load_kg, 2.0);
  const double by_load = 1 - (sign_of(direction) * load_effect * load);
  const double by_chance = random_.between(1 - brake_scatter, 1 + brake_scatter);
  return (design_.coast_mm * by_load * by_chance) + defects_.extra_coast_mm;
}

std::optional<int> LiftMechanics::stock_in_reach(bool on_right) const {
  for (int stock = 1; stock <= level_count; ++stock) {
    if (level_switches_.at(level_of(stock)).is_closed(height_mm())) {
      return on_right ? stock + level_count : stock;
    }
  }
  return std::nullopt;
}

void LiftMechanics::move_support(const Memory& terminals, Duration elapsed) {
  const double before_mm = height_mm();
  // Each limit switch is also wired into its own contactor's coil.
  const Direction motor = parts::direction_of(
      has_power() && terminals.get(io_.raise) && !upper_limit.is_closed(before_mm),
      has_power() && terminals.get(io_.lower) && !lower_limit_.is_closed(before_mm));
  if (motor != motor_ && motor_ != Direction::none) support_.set_coast(draw_coast_mm(motor_));
  motor_ = motor;

  if (defects_.jammed || is_between()) {
    support_.block();
  } else {
    support_.drive(motor, elapsed);
  }
  encoder_.turn((height_mm() - before_mm) * defects_.encoder_gain);
}

void LiftMechanics::move_transfer(const Memory& terminals, Duration elapsed) {
  const Direction motor =
      parts::direction_of(terminals.get(io_.slide_out), terminals.get(io_.slide_in));
  if (motor == Direction::none || !has_power() || defects_.transfer_jammed) return;

  if (!is_between()) {
    const auto stock = stock_in_reach(terminals.get(io_.right_side));
    if (!stock) return;
    const bool can_stow = motor == Direction::forward && aboard_ != 0 && in_stock(*stock) == 0;
    const bool can_fetch = motor == Direction::reverse && aboard_ == 0 && in_stock(*stock) != 0;
    if (!can_stow && !can_fetch) return;
    open_stock_ = *stock;
    if (can_fetch) {
      std::swap(aboard_, stocks_.at(index_of(open_stock_)));
      transfer_.place(design_.transfer_stroke_mm);
    }
  }

  // The transfer chain has no ramp and no coast. It moves only while it is driven.
  transfer_.drive(motor, elapsed);
  transfer_.block();
  if (motor == Direction::forward && transfer_.position_mm() >= design_.transfer_stroke_mm) {
    std::swap(aboard_, stocks_.at(index_of(open_stock_)));
    transfer_.place(0);
  }
}

void LiftMechanics::drive_sensors(Memory& terminals) const {
  const double height = height_mm();
  terminals.set(io_.upper_limit, upper_limit.is_closed(height));
  terminals.set(io_.origin_switch, origin_switch.is_closed(height));
  terminals.set(io_.lower_limit, lower_limit_.is_closed(height));
  terminals.set(io_.above_origin, above_origin.is_closed(height));
  terminals.set(io_.load_switch, aboard_ != 0 && !is_between());
  terminals.set(io_.gap_blocked, is_between());
  terminals.set(io_.e_stop_healthy, !defects_.e_stop_pressed);
  terminals.set(io_.motor_healthy, !defects_.motor_tripped);
  unsigned levels = 0;
  for (unsigned level = 0; level < level_count; ++level)
    levels |= flag(level, level_switches_[level].is_closed(height));
  terminals.set_bits(io_.level_switches, level_count, levels);
  unsigned stocked = 0;
  for (unsigned stock = 0; stock < surface_count; ++stock)
    stocked |= flag(stock, stocks_[stock] != 0);
  terminals.set_bits(io_.stock_switches, surface_count, stocked);
  terminals.set(io_.encoder, encoder_.count());
  terminals.set(io_.load_cell, std::llround(load_kg()));
}

}  // namespace ttyplc::lift
