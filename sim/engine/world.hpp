#pragma once

#include <deque>

#include "sim/engine/device.hpp"
#include "sim/engine/link/line.hpp"
#include "sim/engine/spec.hpp"

namespace ttyplc {

/// Devices and lines on one virtual clock. The same spec, and the same input at the same times,
/// give the same run, however the time between is cut into steps.
class World {
 public:
  /// The spec must outlive this.
  World(const WorldSpec& spec, Timing timing, Journal& journal);
  World(const World&) = delete;
  World& operator=(const World&) = delete;

  [[nodiscard]] Instant now() const { return context_.now; }
  [[nodiscard]] std::uint64_t seed() const { return seed_; }
  void advance_to(Instant time);
  [[nodiscard]] Instant next_event() { return next_times().event; }
  /// Goes straight to a time that is no later than that, and does what is due then.
  void step_to(Instant time);
  /// Counts on with each scan of any device.
  [[nodiscard]] std::uint64_t scans() const { return context_.scans; }
  /// Makes lines wait this many times longer before they report a frame as never ended.
  void scale_idle_timeout(double factor);
  /// Until then nobody outside is waiting: the world may sleep, and catch up its scans later.
  [[nodiscard]] Instant next_traffic() { return next_times().traffic; }

  [[nodiscard]] std::deque<Device>& devices() { return devices_; }
  [[nodiscard]] std::deque<Line>& lines() { return lines_; }
  [[nodiscard]] Line& line(std::size_t number) { return lines_.at(number); }

  [[nodiscard]] Line& line_of(std::size_t device) { return line(devices_.at(device).spec().line); }

  Result<void> inject(std::size_t device, const FaultSpec& fault);
  /// With no name, all faults, and with no device, of all. False if none of those stood.
  bool clear(std::optional<std::size_t> device, std::string_view fault);

  void serialize(Archive& archive);

 private:
  const Agenda::Times& next_times();

  WorldContext context_;
  std::uint64_t seed_;
  std::deque<Device> devices_;
  std::deque<Line> lines_;
};

}  // namespace ttyplc
