#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "sim/engine/fault_spec.hpp"
#include "sim/engine/world_context.hpp"

namespace ttyplc {

/// A stream of frames that line faults pick from. Each port has two, and they are independent.
struct FaultChannel {
  std::size_t endpoint = 0;
  bool is_unsolicited = false;  ///< what the PLC sends by itself, or else requests and replies
};

struct ActiveFault {
  FaultSpec spec;
  Random random;
  Instant until = never;
  std::uint64_t requests_seen = 0;  ///< that matched its `command` and `touches`
  std::uint64_t fired = 0;
  std::uint32_t picked = 0;  ///< a bit for each channel whose current frame it has picked
  bool is_in_force = true;   ///< false only for a cut that is waiting for its request
};

/// One device's active faults: when each ends, which requests it picks, and how often it has
/// fired. The effects are in Device and in FaultFilter.
class ActiveFaults {
 public:
  using OnFired = std::function<void(FaultKind)>;

  /// `on_fired` is called after a line fault has fired.
  ActiveFaults(const DeviceSpec& device, std::uint64_t seed, const WorldContext& context,
               OnFired on_fired)
      : device_(device), seed_(seed), context_(context), on_fired_(std::move(on_fired)) {}

  [[nodiscard]] const std::vector<ActiveFault>& active() const { return active_; }
  /// Null if no fault of that kind is in force. The endpoint matters only for line faults.
  [[nodiscard]] const ActiveFault* find(FaultKind kind, std::size_t endpoint = 0) const;
  [[nodiscard]] bool has(std::string_view name) const;
  /// How often each fault has fired, by its description.
  [[nodiscard]] const std::map<std::string, std::uint64_t>& firings() const { return firings_; }

  /// The new fault replaces any active fault that it repeats or contradicts.
  Result<void> add(const FaultSpec& spec);
  /// No name means all faults.
  void remove(std::string_view name);
  [[nodiscard]] Instant next_end() const;
  void end_those_due();

  /// Lets each line fault decide whether it picks the channel's new frame.
  void offer(FaultChannel channel, const RequestSummary& summary);
  /// Tries `effect` with each fault of this kind that picked the channel's frame, until it returns
  /// true. That fault has then fired. The others are kept for later frames.
  bool fire(FaultChannel channel, FaultKind kind, const std::function<bool(ActiveFault&)>& effect);

  void serialize(Archive& archive);

 private:
  std::uint64_t& firings_of(const FaultSpec& spec);
  void count_firing(ActiveFault& fault);
  void remove_if(const std::function<bool(const ActiveFault&)>& is_over);
  void serialize(Archive& archive, ActiveFault& fault) const;

  const DeviceSpec& device_;
  std::uint64_t seed_;
  const WorldContext& context_;
  OnFired on_fired_;
  std::vector<ActiveFault> active_;
  std::map<std::string, std::uint64_t> firings_;
  std::map<std::string, std::uint64_t> injections_;  ///< by the fault's name
};

}  // namespace ttyplc
