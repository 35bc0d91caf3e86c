#pragma once

#include <chrono>
#include <cstdint>
#include <string>
#include <unordered_map>

#include "base/wall_clock.hpp"
#include "sim/engine/journal.hpp"
#include "sim/report/console.hpp"

namespace ttyplc::report {

/// Prints the journal for a person to read. A repeated request is shown a few times, and then only
/// when its reply changes. The rate of output is limited, and what is left out is counted.
class Trace final : public Journal {
 public:
  struct Totals {
    std::uint64_t served = 0;
    std::uint64_t refused = 0;
    std::uint64_t silent = 0;
    std::uint64_t sent = 0;
    std::uint64_t notices = 0;

    bool operator==(const Totals&) const = default;
  };

  /// `name_width` is that of the longest port name.
  Trace(Console& console, std::size_t name_width) : console_(console), name_width_(name_width) {}

  /// Call this several times a second. The limits use wall-clock time, whatever the run's speed.
  void set_wall_time(WallTime now);
  /// Prints how much has been left out since the last call.
  void print_hidden_counts();

  void record(Instant time, const PortName& port, const Exchange& exchange) override;
  void record(Instant time, std::string_view device, Topic topic, std::string_view text) override;

  [[nodiscard]] const Totals& totals() const { return totals_; }

 private:
  /// A token bucket: it allows a burst, and then one item in each interval.
  class RateLimit {
   public:
    RateLimit(int burst, Duration interval) : burst_(burst), interval_(interval) {}
    bool take(WallTime now);

   private:
    int burst_;
    Duration interval_;
    WallTime refilled_at_;
  };

  /// A request that has been shown, and that the host may be repeating.
  struct Poll {
    WallTime last_seen;
    WallTime last_shown;
    std::size_t reply_shown = 0;  ///< a hash
    int times_shown = 0;
  };

  [[nodiscard]] bool should_show(const PortName& port, const Exchange& exchange);
  [[nodiscard]] std::string heading(Instant time, std::string_view name) const;
  void print(Instant time, const PortName& port, const Exchange& exchange);

  Console& console_;
  std::size_t name_width_;
  WallTime now_;
  WallTime hidden_counts_printed_at_;
  std::unordered_map<std::size_t, Poll> polls_;  ///< by a hash of port, request and outcome
  Totals totals_;
  Totals hidden_;

  // Each kind has its own limit, so polls cannot hide a refusal, and refusals cannot hide an alarm.
  RateLimit traffic_{40, 250ms};
  RateLimit failures_{60, 250ms};
  RateLimit news_{100, 100ms};
  RateLimit warnings_{20, 500ms};
  RateLimit alarms_{20, 250ms};
  RateLimit actions_{60, 250ms};
};

}  // namespace ttyplc::report
