#pragma once

#include "devices/api/machine.hpp"
#include "devices/cutter/faults.hpp"
#include "devices/cutter/io.hpp"
#include "devices/parts/followers.hpp"
#include "devices/parts/stepper.hpp"

namespace ttyplc::cutter {

/// The table, the arm and its wheel, the hood, the coolant, and the bar with the kerf in it.
class CutterMechanics final : public Mechanics {
 public:
  struct Start {
    double bar_mm = 0;
    double hardness = 1;
    PerAxis<double> position_mm{};
  };

  CutterMechanics(const Start& start, const Io& io);

  static std::vector<Signal> signals();

  void step(Memory& terminals, Duration elapsed) override;
  [[nodiscard]] double signal(std::size_t index) const override;
  [[nodiscard]] std::vector<Detail> details(const Memory& terminals) const override;
  void set_faults(std::span<const Fault> active) override {
    defects_ = defects_from(active, faults());
  }
  void serialize(Archive& archive) override;

  [[nodiscard]] Defects& defects() { return defects_; }
  [[nodiscard]] double position_mm(std::size_t axis) const { return position_mm_.at(axis); }
  [[nodiscard]] double wheel_rpm() const { return wheel_.rpm(); }
  [[nodiscard]] double cut_depth_mm() const { return kerf_mm_; }
  [[nodiscard]] bool is_hood_open() const { return is_hood_open_; }

 private:
  [[nodiscard]] double wheel_depth_mm() const { return position_mm_[z_axis] - work_top_mm; }
  [[nodiscard]] bool is_at_kerf_bottom() const;
  [[nodiscard]] bool is_blocked(std::size_t axis, parts::Direction heading) const;
  [[nodiscard]] double load_percent() const;
  void turn_wheel(const Memory& terminals, Duration elapsed);
  void move_axes(const Memory& terminals, Duration elapsed);
  void drive_sensors(Memory& terminals) const;

  Io io_;
  double bar_mm_;
  double hardness_;
  Defects defects_;

  PerAxis<parts::Stepper> steppers_;
  PerAxis<double> position_mm_;
  parts::Motor wheel_;
  parts::Lag load_;
  parts::Lag flow_;
  bool is_hood_open_ = false;
  double kerf_mm_ = 0;
};

}  // namespace ttyplc::cutter
