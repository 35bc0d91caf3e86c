#pragma once

#include <cstdint>
#include <set>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "base/result.hpp"
#include "sim/play/journal_history.hpp"

namespace ttyplc {

enum class FindingKind : std::uint8_t {
  // The review finds these.
  never_answered,
  wrong_settings,
  two_hosts,
  overlap,
  torn_read,
  torn_write,
  lost_update,
  flash_wear,
  cpu_stopped,
  // Only a hunt finds these.
  bad_data,
  repeated_write,
  lost_write,
  fragile,
  hang,
  crash,
  rule,
  gave_up,
};

constexpr bool is_of_review(FindingKind kind) { return kind <= FindingKind::cpu_stopped; }
std::string_view to_string(FindingKind kind);
std::span<const std::string_view> finding_names();

using FindingKinds = std::set<FindingKind>;

/// Reads "overlap,torn-read" or "all". Without `is_for_hunt`, only the review's names are known.
Result<FindingKinds> parse_finding_kinds(std::string_view text, bool is_for_hunt);

/// A bug in a host, with its evidence and its usual cure.
struct Finding {
  FindingKind kind = FindingKind::never_answered;
  std::string port;  ///< "plc", or "plc.rs232c"
  std::string text;
  std::string cure;
  Instant time;
  std::vector<Record> frames;        ///< detached
  std::vector<std::string> details;  ///< any other evidence, a line each
  std::string scenario;              ///< the file that shows it again, if a hunt has saved one
  bool fails_run = false;

  /// "torn-read: plc: the host reads …".
  [[nodiscard]] std::string headline() const;
  /// That, and all the rest in lines under it.
  [[nodiscard]] std::string describe() const;
};

}  // namespace ttyplc
