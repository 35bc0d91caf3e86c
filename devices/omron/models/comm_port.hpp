#pragma once

#include "devices/api/endpoint.hpp"
#include "devices/omron/protocols/free_port.hpp"
#include "devices/omron/protocols/host_link.hpp"

namespace ttyplc::omron {

/// One of the CPU's serial ports. The PC Setup decides its protocol and its settings.
class CommPort final : public Endpoint {
 public:
  CommPort(Plc& plc, ConnectedPort& port, bool program_has_txd)
      : plc_(plc),
        port_(port),
        program_has_txd_(program_has_txd),
        host_link_(plc, port),
        free_port_(plc.cpu.memory(), port) {}

  [[nodiscard]] Session& session() override;
  [[nodiscard]] SerialFormat serial() const override { return host_link_.setup().serial; }
  [[nodiscard]] int station() const override {
    return is_no_protocol_ ? 0 : host_link_.setup().node;
  }
  [[nodiscard]] bool is_switched_to_no_protocol() const override { return is_no_protocol_; }
  [[nodiscard]] bool may_send_unsolicited() const override { return program_has_txd_; }
  [[nodiscard]] bool is_busy() const { return host_link_.is_busy(); }

  /// Call in each cycle.
  void refresh() { host_link_.refresh(); }
  /// Call after refresh(), if the PLC has a program. Without one, no-protocol mode has no use.
  void serve_program(Duration elapsed, Logger& logger);

  void power_off() { host_link_.power_off(); }
  void power_on();
  void serialize(Archive& archive, bool has_program);

 private:
  Plc& plc_;
  ConnectedPort& port_;
  bool program_has_txd_;
  HostLink host_link_;
  FreePort free_port_;
  bool is_no_protocol_ = false;
};

}  // namespace ttyplc::omron
