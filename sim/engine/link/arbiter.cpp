#include "sim/engine/link/arbiter.hpp"

#include <algorithm>

namespace ttyplc {
namespace {

constexpr std::size_t max_overheard = 8192;

}  // namespace

void Inbound::serialize(Archive& archive) {
  archive("byte", character.value);
  archive("flaw", character.line_error, LineError::none, LineError::overrun);
  archive("is_hosts_last", is_hosts_last);
}

void Arbiter::begin_scenario_turn() {
  is_lent_ = true;
  for_scenario_.clear();
  talker_ = Party::scenario;
}

std::vector<Inbound> Arbiter::end_scenario_turn() {
  talker_ = Party::host;
  return std::exchange(host_queue_, {});
}

std::string Arbiter::give_back() {
  is_lent_ = false;
  return std::exchange(for_scenario_, {});
}

void Arbiter::hear(std::string_view bytes, Party party) {
  if (party == Party::scenario && is_lent_) for_scenario_ += bytes;
  if (party != Party::both) return;
  overheard_ += bytes;
  overheard_.erase(0, overheard_.size() - std::min(overheard_.size(), max_overheard));
}

bool Arbiter::take_overheard(std::string_view bytes) {
  const std::size_t at = overheard_.find(bytes);
  if (at != std::string::npos) overheard_.erase(0, at + bytes.size());
  return at != std::string::npos;
}

void Arbiter::serialize(Archive& archive) {
  archive("talker", talker_, Party::host, Party::scenario);
  archive("host_holds_until", host_holds_until_);
  archive.list("host_waiting", host_queue_);
  archive("for_scenario", for_scenario_);
  archive.added("overheard", overheard_);
  if (archive.is_loading()) is_lent_ = false;  // until the `send` that has it is loaded
}

}  // namespace ttyplc
