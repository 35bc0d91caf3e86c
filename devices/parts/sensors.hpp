#pragma once

#include <cmath>
#include <cstdint>
#include <limits>

#include "base/archive.hpp"

namespace ttyplc::parts {

/// A switch that a cam holds closed over one range of an axis.
struct CamSwitch {
  double from_mm = -std::numeric_limits<double>::infinity();
  double to_mm = std::numeric_limits<double>::infinity();

  static constexpr CamSwitch around(double middle_mm, double reach_mm) {
    return {middle_mm - reach_mm, middle_mm + reach_mm};
  }

  [[nodiscard]] constexpr bool is_closed(double position_mm) const {
    return position_mm >= from_mm && position_mm <= to_mm;
  }
};

/// An incremental encoder with its counter. It measures only movement, not absolute position.
class Encoder {
 public:
  Encoder(double step_mm, double reading_mm) : step_mm_(step_mm), travel_mm_(reading_mm) {}

  void turn(double travel_mm) { travel_mm_ += travel_mm; }
  [[nodiscard]] std::int64_t count() const { return std::llround(travel_mm_ / step_mm_); }
  void serialize(Archive& archive) { archive("travel_mm", travel_mm_); }

 private:
  double step_mm_;
  double travel_mm_;
};

}  // namespace ttyplc::parts
