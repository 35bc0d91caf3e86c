#pragma once

#include <string>
#include <string_view>

#include "devices/melsec/program/program.hpp"

namespace ttyplc::melsec {

/// The CPU family that a file was written for. The same address means different things in different
/// families. So a file for another family runs only if each line means the same on an A CPU.
class Family {
 public:
  /// Reads an export's heading, such as "FXCPU FX3U/FX3UC". An empty heading means an A CPU.
  static Result<Family> named(std::string_view cpu, const CpuProfile& own,
                              const TimerRanges& timers);

  /// Explains how the statement differs between this family and an A CPU. Empty if it does not.
  [[nodiscard]] std::string difference(const Statement& statement) const;
  /// Puts the CPU's name before an error message, unless it is an A CPU.
  [[nodiscard]] std::string blame(const std::string& why) const;
  /// Like difference(Statement), for a device in a comment file.
  [[nodiscard]] std::string difference(std::string_view operand) const;
  /// A hint to add to the error message `why`, if that is about a special device of the FX or Q
  /// family, and the file may be for that family. Otherwise empty.
  [[nodiscard]] std::string_view special_device_hint(const Statement& statement,
                                                     std::string_view why) const;

 private:
  enum class Kind : char { a, fx, q };

  Family(Kind kind, std::string_view cpu, const CpuProfile& own, const TimerRanges& timers)
      : kind_(kind), cpu_(cpu), own_(&own), timers_(timers) {}

  Kind kind_;
  std::string cpu_;
  const CpuProfile* own_;  ///< of the CPU that will run the program
  TimerRanges timers_;
};

}  // namespace ttyplc::melsec
