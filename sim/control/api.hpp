#pragma once

#include <memory>
#include <string>

#include "sim/control/server.hpp"
#include "sim/play/simulation.hpp"

namespace ttyplc::control {

/// The status for an action that was sound, and did not come true.
inline constexpr int did_not_hold = 409;

/// What the API needs of whatever keeps a simulation going.
class Driver : public Interface {
 public:
  [[nodiscard]] virtual std::string port_of(std::size_t line) const = 0;
  [[nodiscard]] virtual double speed() const = 0;
  virtual void set_speed(double speed) = 0;
  /// Runs at full speed until then, or until `is_wanted` says no.
  virtual void rush_to(Instant time, std::function<bool()> is_wanted) = 0;
  /// The simulation's time was this, and has been set to another.
  virtual void follow_jump(Instant from) = 0;
  virtual void stop() = 0;
};

Result<double> parse_speed(std::string_view text);

/// Answers one request, now or when its action is done.
void handle(const Request& request, const std::shared_ptr<Caller>& caller, Simulation& simulation,
            Driver& driver);

}  // namespace ttyplc::control
