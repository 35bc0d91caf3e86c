#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <string_view>
#include <vector>

#include "devices/api/endpoint.hpp"
#include "sim/engine/active_faults.hpp"
#include "sim/engine/link/delay_queue.hpp"

namespace ttyplc {

/// Applies a device's line faults to the traffic of one of its ports.
///
/// A fault may pick requests by their command or address, so a request is framed first and
/// filtered afterwards. Noise then sends the damaged bytes through the framer a second time.
class FaultFilter {
 public:
  FaultFilter(ActiveFaults& faults, std::size_t endpoint) : faults_(faults), channel_{endpoint} {}

  /// If so, none of the functions below would do anything.
  [[nodiscard]] bool is_empty() const { return faults_.active().empty(); }
  [[nodiscard]] bool has(FaultKind kind) const {
    return faults_.find(kind, channel_.endpoint) != nullptr;
  }

  /// Whether it has an `echo` that picks no requests, and so returns every byte.
  [[nodiscard]] bool echoes_all() const;

  /// Whether a fault has fired since begin_exchange().
  [[nodiscard]] bool has_fired() const { return has_fired_; }
  void begin_exchange() { has_fired_ = false; }

  // For a new request, call these in this order.
  /// Lets the faults pick the request. An `unplug` or a `hang-up` that waits for it begins now.
  void on_request(const RequestSummary& summary);
  bool echoes_request();
  bool drops_request();
  /// The request as it arrives through noise. Empty if it arrives undamaged.
  std::vector<Character> add_noise(std::string_view request, const SerialFormat& format);
  /// The reply that an `error-reply` fault gives instead of the real one, if any.
  std::optional<Exchange> refuse(Session& session);

  /// Damages the reply, and adds what was done to the exchange's result. Returns how late the
  /// reply is, or nothing if `drop-reply` loses it. `pause` is the time since the end of the
  /// request.
  std::optional<ReplyDelay> filter_reply(Exchange& exchange, Endpoint& from, Duration pause);
  /// The same for a message that the PLC sends by itself.
  std::optional<ReplyDelay> filter_unsolicited(Exchange& exchange, Endpoint& from, Duration pause);

 private:
  bool fires(FaultKind kind);
  bool fire(FaultChannel channel, FaultKind kind, const std::function<bool(ActiveFault&)>& effect);
  std::optional<ReplyDelay> filter(FaultChannel channel, Exchange& exchange, Endpoint& from,
                                   Duration pause);

  ActiveFaults& faults_;
  FaultChannel channel_;
  bool has_fired_ = false;
};

}  // namespace ttyplc
