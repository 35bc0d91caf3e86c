#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "sim/control/api.hpp"
#include "sim/io/url.hpp"

// What the routes share, and the routes themselves.
namespace ttyplc::control {

/// What follows the "?" of a request's target.
class Query {
 public:
  /// `keys` are separated by spaces. Any other key is an error, unless `keys` is empty or ends in
  /// *.
  static Result<Query> parse(const io::Target& target, std::string_view keys);

  [[nodiscard]] std::vector<std::string> all(std::string_view key) const;
  /// The last value of the key, or empty.
  [[nodiscard]] std::string text(std::string_view key) const;
  [[nodiscard]] Result<std::uint64_t> number(std::string_view key, std::uint64_t otherwise,
                                             std::uint64_t maximum = INT64_MAX) const;

 private:
  std::multimap<std::string, std::string, std::less<>> values_;
};

/// What a route's handler gets.
struct Call {
  const ParsedRequest& request;
  const Query& query;
  const std::shared_ptr<Caller>& caller;
  Simulation& simulation;
  Driver& driver;

  [[nodiscard]] Devices devices() const { return simulation.scenario().world.devices; }
  /// The device that the query names, or the only device.
  [[nodiscard]] Result<Device*> device() const;
};

/// Nothing if the answer is to come later.
using Answer = Result<std::optional<std::string>>;
using Handler = Answer(const Call& call);

inline double seconds(Instant time) { return in_seconds(time.time_since_epoch()); }

// changing_routes.cpp
Handler post_action, put_snapshot;
// run_routes.cpp
Handler get_status, get_points, get_journal, get_findings, get_snapshot, get_scenario,
    get_recording, get_drill, get_report;
// device_routes.cpp
Handler get_device, get_state, get_memory, get_program, get_fields;

}  // namespace ttyplc::control
