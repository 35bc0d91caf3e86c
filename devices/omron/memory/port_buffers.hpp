#pragma once

#include <optional>
#include <string>

#include "base/archive.hpp"

namespace ttyplc::omron {

/// What passes between the program and the port that has the cable.
struct PortBuffers {
  std::optional<std::string> outbox;  ///< from TXD, until it has left
  bool is_leaving = false;
  Duration gap{};        ///< the least between two sends, by the PC Setup
  Duration hold_back{};  ///< what is left of it

  std::string inbox;  ///< for RXD
  bool is_complete = false;
  bool has_overflowed = false;

  [[nodiscard]] bool is_due() const { return outbox && !is_leaving && hold_back <= Duration{}; }

  std::string begin_sending() {
    is_leaving = true;
    return outbox.value_or("");
  }

  void finish_sending() {
    outbox.reset();
    is_leaving = false;
    hold_back = gap;
  }

  void serialize(Archive& archive) {
    archive("outbox", outbox);
    archive("is_leaving", is_leaving);
    archive("gap", gap);
    archive("hold_back", hold_back);
    archive("inbox", inbox);
    archive("is_complete", is_complete);
    archive("has_overflowed", has_overflowed);
  }
};

}  // namespace ttyplc::omron
