#pragma once

#include <cstdint>

#include "base/interface.hpp"
#include "base/time.hpp"
#include "sim/engine/agenda.hpp"
#include "sim/engine/journal.hpp"

namespace ttyplc {

enum class ScanKind : std::uint8_t {
  timed,    ///< a normal scan
  instant,  ///< an extra scan that takes no time, and may be followed by another at once
};

/// Hears of the end of every scan, after the PLC has served its waiting requests.
class ScanObserver : public Interface {
 public:
  /// It may read the world, but must not change it.
  virtual void on_scan_end(ScanKind kind) = 0;
};

/// What a world shares with its devices and lines.
struct WorldContext {
  Instant now;
  Agenda agenda;
  Journal& journal;
  ScanObserver* observer = nullptr;
};

}  // namespace ttyplc
