#pragma once

#include <optional>
#include <string_view>

#include "sim/engine/device.hpp"

namespace ttyplc {

/// A device as its line sees it: takes one request at a time from its last byte to its reply.
class Station {
 public:
  explicit Station(Device& device) : device_(&device) {}

  [[nodiscard]] Device& device() const { return *device_; }
  [[nodiscard]] LinkUnit& link() const { return device_->controller().link(); }

  void accept(const ServiceTime& service_time, Instant now);
  /// Runs the scan that ends now, if one does, and the request if that was its turn.
  void step(Instant now);

  [[nodiscard]] bool has_request() const { return service_time_ || served_; }
  [[nodiscard]] Instant asked_at() const { return asked_at_; }
  /// When the reply may start.
  [[nodiscard]] Instant reply_time() const { return served_ ? reply_time_ : never; }
  /// When the request next needs attention.
  [[nodiscard]] Instant next_scan_awaited() const {
    return service_time_ ? device_->scan_end() : never;
  }
  /// Gives up the request. One that has not had its turn is carried out now, since the CPU has it.
  Exchange take_exchange();
  /// Gives up a request that has not had its turn, and so never runs. Nothing if there is none.
  std::optional<Exchange> withdraw();

  void serialize(Archive& archive);

  /// Why nothing passes between it and the host, or empty.
  std::string_view cut_off_by;

 private:
  Exchange carry_out();
  void serve(Instant now);

  Device* device_;
  std::optional<ServiceTime> service_time_;
  Instant asked_at_;
  std::optional<Exchange> served_;
  Instant reply_time_;
};

}  // namespace ttyplc
