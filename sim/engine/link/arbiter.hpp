#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "base/archive.hpp"
#include "base/time.hpp"
#include "devices/api/serial.hpp"
#include "sim/engine/link/delay_queue.hpp"

namespace ttyplc {

/// A character on its way to the PLCs.
struct Inbound {
  Character character;
  bool is_hosts_last = false;  ///< the host closed its port after sending this

  void serialize(Archive& archive);
};

/// Shares a line between its host and the scenario. The scenario may borrow the line between two
/// of the host's exchanges. Each party hears only the replies to its own requests.
class Arbiter {
 public:
  /// Whose request is on the line.
  [[nodiscard]] Party talker() const { return talker_; }
  [[nodiscard]] bool is_lent() const { return is_lent_; }

  /// Until then, the scenario may not interrupt a frame or a long exchange of the host's.
  void reserve_for_host(Instant until) { host_holds_until_ = until; }
  [[nodiscard]] bool is_reserved(Instant now) const { return now < host_holds_until_; }

  /// What the host has sent during the scenario's turn.
  [[nodiscard]] std::vector<Inbound>& host_queue() { return host_queue_; }
  [[nodiscard]] std::size_t host_queue_size() const { return host_queue_.size(); }

  void begin_scenario_turn();
  /// Returns the host's queue, which may go onto the wire now.
  std::vector<Inbound> end_scenario_turn();
  /// For a `send` that was under way when a snapshot was taken.
  void resume_loan() { is_lent_ = true; }
  /// Ends the loan, and returns everything that came for the scenario.
  std::string give_back();

  /// Keeps what the scenario should hear of these bytes.
  void hear(std::string_view bytes, Party party);
  /// The latest unsolicited bytes that take_overheard() has not taken.
  [[nodiscard]] const std::string& overheard() const { return overheard_; }
  /// If these bytes are there, removes them and everything before them.
  bool take_overheard(std::string_view bytes);

  void serialize(Archive& archive);

 private:
  Party talker_ = Party::host;
  Instant host_holds_until_;
  std::vector<Inbound> host_queue_;
  bool is_lent_ = false;  ///< lasts beyond the scenario's turn while a late reply is on its way
  std::string for_scenario_;
  std::string overheard_;
};

}  // namespace ttyplc
