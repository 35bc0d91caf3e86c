#pragma once

#include <deque>

#include "sim/engine/device.hpp"
#include "sim/engine/line.hpp"
#include "sim/engine/spec.hpp"

namespace ttyplc {

/// Devices and lines on one virtual clock. The same spec, and the same input at the same times,
/// give the same run, however the time between is cut into steps.
class World {
 public:
  World(const WorldSpec& spec, Timing timing, Journal& journal);
  World(const World&) = delete;
  World& operator=(const World&) = delete;

  [[nodiscard]] Instant now() const { return now_; }
  void advance_to(Instant time);
  /// Makes lines wait this many times longer before they report a frame as never ended.
  void stretch_lulls(double factor);
  /// Until then nobody outside is waiting: the world may sleep, and catch up its scans later.
  [[nodiscard]] Instant next_traffic() const;

  [[nodiscard]] std::deque<Device>& devices() { return devices_; }
  [[nodiscard]] Line& line(std::size_t number) { return lines_.at(number); }

 private:
  Instant now_;
  std::deque<Device> devices_;
  std::deque<Line> lines_;
};

}  // namespace ttyplc
