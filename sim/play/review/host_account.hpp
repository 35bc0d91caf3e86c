#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <unordered_map>
#include <vector>

#include "sim/engine/spec.hpp"
#include "sim/play/journal_history.hpp"

namespace ttyplc {

/// How a host uses one port.
struct HostAccount {
  struct Poll {
    std::string what;  ///< "WR, 9 words from D110"
    std::uint64_t count = 0;
    std::optional<Duration> period;  ///< none if no time has passed
  };

  /// Polls that one request could replace.
  struct Merge {
    std::size_t requests = 0;
    std::string what;  ///< "10 words from D110"
  };

  std::string port;
  std::uint64_t requests = 0;
  Duration span{};  ///< from the first request to the last
  /// The share of that time which the bytes need on the wire. Instant timing can make it over 1.
  std::optional<double> line_load;
  std::vector<Poll> polls;  ///< the most frequent first
  std::vector<Merge> merges;
};

/// Counts one host's requests, in memory of a fixed size.
class HostAccountant {
 public:
  HostAccountant(const DeviceSpec& device, std::size_t endpoint)
      : device_(&device), endpoint_(endpoint) {}

  void see(const Record& frame);
  [[nodiscard]] std::uint64_t requests() const { return requests_; }
  [[nodiscard]] HostAccount account() const;

 private:
  /// Requests with the same command and addresses.
  struct Kind {
    std::string command;
    std::vector<Extent> touches;
    bool writes = false;
    std::uint64_t count = 0;
    Duration first{};
    Duration last{};
  };

  [[nodiscard]] std::vector<const Kind*> polled_kinds() const;
  [[nodiscard]] std::vector<HostAccount::Merge> merges_among(std::vector<const Kind*> polls) const;

  const DeviceSpec* device_;
  std::size_t endpoint_;
  std::uint64_t requests_ = 0;
  std::uint64_t bytes_ = 0;  ///< of all exchanges but the last, which lies outside the span
  std::uint64_t last_bytes_ = 0;
  Duration span_{};
  Instant last_time_ = never;
  std::unordered_map<std::uint64_t, Kind> kinds_;  ///< by a hash
};

/// "9 words from D110", or "3 places from D100" for scattered ones. Empty if there are none.
std::string describe_touches(const DeviceSpec& device, const std::vector<Extent>& touches);

}  // namespace ttyplc
