#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <deque>
#include <string>
#include <utility>

#include "base/archive.hpp"
#include "base/time.hpp"

namespace ttyplc {

/// Who uses a line: the host on its port, or the scenario with a `send`. Both hear what a PLC
/// sends unsolicited.
enum class Party : std::uint8_t { host, scenario, both };

/// How the `delay`, `split` and `turnaround` faults hold back one reply.
struct ReplyDelay {
  Duration delay{};
  std::size_t piece = 1;  ///< a gap follows each piece of this many bytes
  Duration gap{};
  std::size_t sent = 0;
  std::size_t lost =
      0;  ///< bytes before the first one. They take time on the wire, and never arrive

  [[nodiscard]] bool holds_back() const { return delay + gap > Duration{}; }

  /// How late the next byte is.
  Duration take_byte() {
    const auto pieces_before = static_cast<int>(sent / piece);
    ++sent;
    return delay + (pieces_before * gap);
  }

  void serialize(Archive& archive) {
    constexpr std::size_t max_size = 1U << 20U;
    archive("delay", delay);
    archive("piece", piece, std::size_t{1}, max_size);
    archive("gap", gap);
    archive("sent", sent, std::size_t{0}, max_size);
  }
};

/// Bytes that have left the PLC and are late, as in a device server or a busy driver. They keep
/// their order, so later replies wait behind them.
class DelayQueue {
 public:
  struct Piece {
    Instant due;
    Party party = Party::host;
    int station = 0;  ///< the sender's index on its line
    std::string bytes;

    void serialize(Archive& archive) {
      archive("due", due);
      archive("party", party, Party::host, Party::both);
      archive("station", station);
      archive("bytes", bytes);
    }
  };

  [[nodiscard]] bool empty() const { return pieces_.empty(); }
  [[nodiscard]] Instant next_due() const { return empty() ? never : pieces_.front().due; }
  [[nodiscard]] bool has_any_for(Party party) const {
    return std::ranges::find(pieces_, party, &Piece::party) != pieces_.end();
  }

  /// If the queue is full the byte is lost, as in any buffer that overflows.
  void put(char byte, const Piece& label) {
    if (size_ >= max_bytes) return;
    const auto joins = [&](const Piece& last) {
      return last.party == label.party && last.station == label.station && last.due >= label.due;
    };
    if (empty() || !joins(pieces_.back())) pieces_.push_back(label);
    pieces_.back().bytes += byte;
    ++size_;
  }

  void drop_from(int station) {
    std::erase_if(pieces_, [&](const Piece& piece) { return piece.station == station; });
    count_bytes();
  }

  Piece take() {
    Piece piece = std::move(pieces_.front());
    pieces_.pop_front();
    size_ -= piece.bytes.size();
    return piece;
  }

  void serialize(Archive& archive) {
    archive.list("pieces", pieces_);
    count_bytes();
  }

 private:
  static constexpr std::size_t max_bytes = 16384;

  void count_bytes() {
    size_ = 0;
    for (const Piece& piece : pieces_) size_ += piece.bytes.size();
  }

  std::deque<Piece> pieces_;
  std::size_t size_ = 0;
};

}  // namespace ttyplc
