#pragma once

#include <functional>
#include <string>
#include <vector>

#include "sim/engine/world.hpp"
#include "sim/scenario/scenario.hpp"

namespace ttyplc::testing {

/// A world on the virtual clock, with the test as the host of its first line.
class Rig : private Journal, private HostEnd {
 public:
  /// Each device is given as its keys, is an a3sh unless they say otherwise, and shares the first
  /// one's line.
  explicit Rig(const std::vector<std::string>& devices = {""}, Timing timing = Timing::instant,
               std::uint64_t seed = 0);

  void send(std::string_view bytes, LineError line_error = LineError::none) {
    world.line(0).host_sends(bytes, line_error);
  }
  void wait(Duration span) { world.advance_to(world.now() + span); }
  /// What has come since this was last called.
  std::string received();

  /// A tag or an address of the first device, straight from its memory.
  [[nodiscard]] int get(std::string_view point);
  /// Unlike get(), this goes by the tag's scale.
  void set(std::string_view point, double value);

  /// Sets one of a machine's command bits, and lets the machine take it.
  void command(std::string_view bit);
  /// Fails the test if it does not come true within ten minutes.
  void wait_until(const std::function<bool()>& condition, Duration step = 100ms);

  Scenario scenario;
  std::string journal;
  std::vector<Instant> arrivals;  ///< of each byte for the host
  bool is_host_there = true;
  World world;

 private:
  [[nodiscard]] Tag tag(std::string_view point) const;

  void record(Instant time, const PortName& port, const Exchange& exchange) override;
  void record(Instant time, std::string_view device, Topic topic, std::string_view text) override;
  [[nodiscard]] bool is_listening() const override { return is_host_there; }
  void deliver(std::string_view bytes) override;

  std::string received_;
};

}  // namespace ttyplc::testing
