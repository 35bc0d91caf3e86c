#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "devices/api/link_unit.hpp"

namespace ttyplc {

/// What hosts have asked of one device.
class RequestCounts {
 public:
  void note_request(Instant now) {
    ++requests_;
    last_request_ = now;
  }
  void note_result(RequestSummary summary, Outcome outcome);

  [[nodiscard]] std::uint64_t requests() const { return requests_; }
  [[nodiscard]] std::uint64_t refused() const { return refused_; }
  [[nodiscard]] Instant last_request() const { return last_request_; }
  /// How many requests that were carried out reached this point, or its busiest word.
  [[nodiscard]] std::uint64_t reads(Extent point) const { return reads_.of(point); }
  [[nodiscard]] std::uint64_t writes(Extent point) const { return writes_.of(point); }

  void serialize(Archive& archive);

 private:
  /// The two lists grow only as far as a host reaches.
  class Counts {
   public:
    /// One request's, in rising order.
    void add(std::span<const Extent> touches);
    [[nodiscard]] std::uint64_t of(Extent point) const;
    void serialize(Archive& archive);

   private:
    void add(unsigned word, unsigned bits);

    std::vector<std::uint64_t> words_;        ///< requests that reached any bit of each
    std::vector<std::uint64_t> spared_bits_;  ///< how many of those did not reach this one
  };

  std::uint64_t requests_ = 0;
  std::uint64_t refused_ = 0;
  Instant last_request_;
  Counts reads_;
  Counts writes_;
};

}  // namespace ttyplc
