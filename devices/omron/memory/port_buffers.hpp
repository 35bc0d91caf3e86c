#pragma once

#include <optional>
#include <string>

#include "base/archive.hpp"

namespace ttyplc::omron {

/// The send and receive buffers between the program and one serial port.
struct PortBuffers {
  std::optional<std::string> outbox;  ///< from TXD, until its last byte has left
  bool is_sending = false;
  Duration gap{};       ///< the shortest time between two sends, from the PC Setup
  Duration gap_left{};  ///< before the next send may start

  std::string inbox;  ///< for RXD
  bool is_complete = false;
  bool has_overflowed = false;

  [[nodiscard]] bool is_due() const { return outbox && !is_sending && gap_left <= Duration{}; }

  std::string begin_sending() {
    is_sending = true;
    return outbox.value_or("");
  }

  void finish_sending() {
    outbox.reset();
    is_sending = false;
    gap_left = gap;
  }

  void serialize(Archive& archive) {
    archive("outbox", outbox);
    archive("is_leaving", is_sending);
    archive("gap", gap);
    archive("hold_back", gap_left);
    archive("inbox", inbox);
    archive("is_complete", is_complete);
    archive("has_overflowed", has_overflowed);
  }
};

}  // namespace ttyplc::omron
