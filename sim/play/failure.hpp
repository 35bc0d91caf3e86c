#pragma once

#include <string>
#include <vector>

#include "sim/play/journal_history.hpp"
#include "sim/scenario/problems.hpp"

namespace ttyplc {

/// A detached frame as evidence: its request and its reply, each on an indented line.
std::string describe_frame(const Record& frame);

/// An expectation that did not hold.
struct Failure {
  std::string what;                  ///< what was expected
  std::vector<std::string> details;  ///< what was found instead
  Position position;
  Instant time;
  std::vector<Record> last_frames;

  /// "jam.yaml:12:5: at 3.510 s: …". With no file, it starts at the time.
  [[nodiscard]] std::string headline(std::string_view file = "") const;
  /// That, and the details and the frames in lines under it.
  [[nodiscard]] std::string describe(std::string_view file = "", bool with_frames = true) const;
};

}  // namespace ttyplc
