#pragma once

#include <array>
#include <optional>

#include "devices/api/machine.hpp"
#include "devices/lift/design.hpp"
#include "devices/lift/faults.hpp"
#include "devices/lift/io.hpp"
#include "devices/parts/axis.hpp"
#include "devices/parts/sensors.hpp"

namespace ttyplc::lift {

/// The support with its motor, brake and encoder; the transfer; and the ten stocks.
class LiftMechanics final : public Mechanics {
 public:
  struct Start {
    double height_mm = 0;
    int carrying = 1;
  };

  LiftMechanics(const Design& design, const Start& start, const Io& io, Random random);

  static std::vector<Signal> signals();

  void step(Memory& terminals, Duration elapsed) override;
  [[nodiscard]] double signal(std::size_t index) const override;
  [[nodiscard]] std::vector<Detail> details(const Memory& terminals) const override;
  void set_faults(std::span<const Fault> active) override {
    defects_ = defects_from(active, faults());
  }
  void serialize(Archive& archive) override;

  [[nodiscard]] Defects& defects() { return defects_; }
  [[nodiscard]] double height_mm() const { return support_.position_mm(); }
  /// The surface that is on the support, or is moving between the support and its stock.
  [[nodiscard]] int aboard() const { return aboard_; }
  [[nodiscard]] int in_stock(int stock) const { return stocks_.at(index_of(stock)); }

 private:
  static constexpr std::size_t index_of(int stock) { return static_cast<std::size_t>(stock - 1); }

  [[nodiscard]] bool has_power() const;
  [[nodiscard]] bool is_between() const { return aboard_ != 0 && transfer_.position_mm() > 0; }
  [[nodiscard]] double load_kg() const;
  [[nodiscard]] double draw_coast_mm(parts::Direction direction);
  [[nodiscard]] std::optional<int> stock_in_reach(bool on_right) const;
  void move_support(const Memory& terminals, Duration elapsed);
  void move_transfer(const Memory& terminals, Duration elapsed);
  void drive_sensors(Memory& terminals) const;

  Design design_;
  Io io_;
  Random random_;
  Defects defects_;

  parts::CamSwitch lower_limit_;
  std::array<parts::CamSwitch, level_count> level_switches_;
  parts::Axis support_;
  parts::Direction motor_ = parts::Direction::none;
  parts::Encoder encoder_;

  parts::Axis transfer_;  ///< 0 is the middle of the support; the far end is a stock
  std::array<int, surface_count> stocks_{};
  int aboard_ = 0;
  int open_stock_ = 0;  ///< the stock that a sliding surface is entering or leaving
};

}  // namespace ttyplc::lift
