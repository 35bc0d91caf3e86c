#pragma once

#include <chrono>
#include <cstdint>
#include <string>
#include <unordered_map>

#include "base/wall_clock.hpp"
#include "sim/cli/console.hpp"
#include "sim/engine/journal.hpp"
#include "sim/io/loop.hpp"

namespace ttyplc::cli {

/// The journal as a person can read it: a poll is shown a few times and then only when its answer
/// changes, and nothing is shown faster than it can be followed. What is left out is counted.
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

  /// `name_width` is that of the longest device name.
  Trace(Console& console, std::size_t name_width) : console_(console), name_width_(name_width) {}

  /// The pace is the reader's, so it goes by the wall clock, whatever the world's speed.
  void set_wall_time(WallTime now);
  /// Says what has been left out since this was last done.
  void account_for_hidden();

  void record(Instant time, std::string_view device, const Exchange& exchange) override;
  void record(Instant time, std::string_view device, Topic topic, std::string_view text) override;

  [[nodiscard]] const Totals& totals() const { return totals_; }

 private:
  /// Allows a burst, and after that a steady rate.
  class Allowance {
   public:
    Allowance(int burst, Duration interval) : burst_(burst), interval_(interval) {}
    bool take(WallTime now);

   private:
    int burst_;
    Duration interval_;
    WallTime spent_until_;
  };

  struct Poll {
    WallTime last_seen;
    WallTime last_shown;
    std::size_t result_shown = 0;  ///< a hash
    int times_shown = 0;
  };

  [[nodiscard]] bool is_worth_showing(std::string_view device, const Exchange& exchange);
  [[nodiscard]] std::string heading(Instant time, std::string_view device) const;
  void print(Instant time, std::string_view device, const Exchange& exchange);

  Console& console_;
  std::size_t name_width_;
  WallTime now_;
  WallTime last_account_;
  std::unordered_map<std::size_t, Poll> polls_;  ///< by a hash of device, request and outcome
  Totals totals_;
  Totals hidden_;

  // Each kind has its own, so that polling cannot crowd out a refusal, nor refusals an alarm.
  Allowance traffic_{40, 250ms};
  Allowance trouble_{60, 250ms};
  Allowance news_{100, 100ms};
  Allowance warnings_{20, 500ms};
  Allowance alarms_{20, 250ms};
  Allowance actions_{60, 250ms};
};

}  // namespace ttyplc::cli
