#pragma once

#include <cstdint>
#include <vector>

#include "devices/core/link_unit.hpp"

namespace ttyplc {

/// What hosts have asked of one device.
class Tally {
 public:
  void note_request(Instant now) {
    ++requests_;
    last_request_ = now;
  }
  void note_result(const Intent& intent, Outcome outcome);

  [[nodiscard]] std::uint64_t requests() const { return requests_; }
  [[nodiscard]] std::uint64_t refused() const { return refused_; }
  [[nodiscard]] Instant last_request() const { return last_request_; }
  /// How many requests that were carried out reached this point, or its busiest bit.
  [[nodiscard]] std::uint64_t reads(Extent point) const { return reads_.of(point); }
  [[nodiscard]] std::uint64_t writes(Extent point) const { return writes_.of(point); }

  void keep(Archive& archive);

 private:
  /// The two lists grow only as far as a host reaches.
  class Counts {
   public:
    void add(Extent extent);
    [[nodiscard]] std::uint64_t of(Extent point) const;
    void keep(Archive& archive);

   private:
    std::vector<std::uint64_t> whole_words_;
    std::vector<std::uint64_t> single_bits_;
  };

  std::uint64_t requests_ = 0;
  std::uint64_t refused_ = 0;
  Instant last_request_;
  Counts reads_;
  Counts writes_;
};

}  // namespace ttyplc
