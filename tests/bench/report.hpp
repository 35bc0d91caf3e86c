#pragma once

#include <array>
#include <cstdio>
#include <string_view>

#include <fmt/format.h>

namespace bench {

/// One for each contender.
using Figures = std::array<double, 4>;

/// The table that is printed, and whether its targets were met.
class Report {
 public:
  static void row(std::string_view name, const Figures& figures, int decimals) {
    fmt::print("{:44}", name);
    for (const double figure : figures) fmt::print("{:11.{}f}", figure, decimals);
  }

  static void own_row(std::string_view name, double figure) {
    fmt::print("{:77}{:11.2f}", name, figure);
  }

  static void end_row() {
    fmt::print("\n");
    static_cast<void>(std::fflush(stdout));
  }

  void end_row(bool is_met, std::string_view target) {
    all_met_ &= is_met;
    fmt::print("   {} {}", is_met ? "ok:" : "MISSED:", target);
    end_row();
  }

  [[nodiscard]] bool all_met() const { return all_met_; }

 private:
  bool all_met_ = true;
};

}  // namespace bench
