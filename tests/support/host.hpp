#pragma once

#include <string>
#include <string_view>
#include <utility>

#include "sim/play/simulation.hpp"

namespace ttyplc::testing {

/// A host on one port of a simulation, such as "plc.rs232c".
class Host final : private HostEnd {
 public:
  Host(Simulation& simulation, std::string_view port)
      : simulation_(simulation),
        line_(simulation.world().line_of(
            find_port(simulation.scenario().world.devices, port).value())) {
    line_.connect(*this);
  }

  [[nodiscard]] Line& line() const { return line_; }
  [[nodiscard]] Instant last_arrival() const { return last_arrival_; }

  void send(std::string_view bytes, LineError line_error = LineError::none) {
    simulation_.host_sends(line_, bytes, false, line_error);
  }
  /// What has come since the last call.
  std::string take() { return std::exchange(received_, {}); }
  /// Sends, waits a second, and takes what has come.
  std::string ask(std::string_view bytes) {
    send(bytes);
    simulation_.advance_to(simulation_.now() + 1s);
    return take();
  }

 private:
  [[nodiscard]] bool is_listening() const override { return true; }
  void deliver(std::string_view bytes) override {
    received_ += bytes;
    last_arrival_ = simulation_.now();
  }

  Simulation& simulation_;
  Line& line_;
  std::string received_;
  Instant last_arrival_;
};

}  // namespace ttyplc::testing
