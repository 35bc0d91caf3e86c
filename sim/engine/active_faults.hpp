#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <string>
#include <vector>

#include "sim/engine/fault_spec.hpp"
#include "sim/engine/journal.hpp"

namespace ttyplc {

struct ActiveFault {
  FaultSpec spec;
  Random random;
  Instant until = never;
  std::uint64_t requests_seen = 0;  ///< that had its command and touched its point
  std::uint64_t fired = 0;
  bool has_picked = false;  ///< the request under way
  /// False only for a cut that waits for its request.
  bool is_in_force = true;
};

/// The faults that stand on one device: when each ends, which requests it picks, and how often it
/// has fired. What they do is for the device and its line to say.
class ActiveFaults {
 public:
  /// `clock` is the world's.
  ActiveFaults(const DeviceSpec& device, std::uint64_t seed, const Instant& clock, Journal& journal)
      : device_(device), seed_(seed), now_(clock), journal_(journal) {}

  [[nodiscard]] const std::vector<ActiveFault>& active() const { return active_; }
  /// Null if no fault of that kind is in force.
  [[nodiscard]] const ActiveFault* find(FaultKind kind) const;
  [[nodiscard]] bool has(std::string_view name) const;
  /// How often each has fired, by its description.
  [[nodiscard]] const std::map<std::string, std::uint64_t>& firings() const { return firings_; }

  /// It takes the place of any that it would only repeat or contradict.
  Result<void> add(const FaultSpec& spec);
  /// With no name, all of them.
  void remove(std::string_view name);
  [[nodiscard]] Instant next_end() const;
  void end_those_due();

  /// Lets each line fault decide whether this request is one for it.
  void offer(const RequestSummary& summary);
  /// Offers a frame that comes between a request and its reply, and leaves that request its picks.
  void interject(const RequestSummary& summary, const std::function<void()>& strike_it);
  /// Calls `effect` for the faults of this kind that picked the request, until it returns true for
  /// one. That one fires, and the rest are kept for later requests.
  bool strike(FaultKind kind, const std::function<bool(ActiveFault&)>& effect);

  void serialize(Archive& archive);

 private:
  std::uint64_t& firings_of(const FaultSpec& spec);
  void fire(ActiveFault& fault);
  void remove_if(const std::function<bool(const ActiveFault&)>& is_over);
  void serialize(Archive& archive, ActiveFault& fault) const;

  const DeviceSpec& device_;
  std::uint64_t seed_;
  const Instant& now_;
  Journal& journal_;
  std::vector<ActiveFault> active_;
  std::map<std::string, std::uint64_t> firings_;
  std::map<std::string, std::uint64_t> injections_;  ///< by name
};

}  // namespace ttyplc
