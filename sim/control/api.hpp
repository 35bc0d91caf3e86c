#pragma once

#include <memory>
#include <string>

#include "sim/control/server.hpp"
#include "sim/play/review/review.hpp"
#include "sim/play/simulation.hpp"

namespace ttyplc::control {

/// The HTTP status for a valid action that failed, such as a wait that timed out.
inline constexpr int did_not_hold = 409;

/// What the API needs from the code that runs a simulation.
class Driver : public Interface {
 public:
  [[nodiscard]] virtual std::string port_of(std::size_t line) const = 0;
  [[nodiscard]] virtual const Review& review() const = 0;
  [[nodiscard]] virtual double speed() const = 0;
  virtual void set_speed(double speed) = 0;
  /// Runs at full speed until `time`, or until `is_wanted` returns false.
  virtual void fast_forward_to(Instant time, std::function<bool()> is_wanted) = 0;
  /// Call after the simulation's time has jumped, as when a snapshot is restored.
  virtual void follow_jump(Instant from) = 0;
  virtual void stop() = 0;
};

Result<double> parse_speed(std::string_view text);

/// Answers one request, now or when its action is done.
void handle(const ParsedRequest& request, const std::shared_ptr<Caller>& caller,
            Simulation& simulation, Driver& driver);

}  // namespace ttyplc::control
