#include "sim/play/review/finding.hpp"

#include <array>

#include "base/text.hpp"
#include "sim/play/failure.hpp"

namespace ttyplc {
namespace {

// In the order of FindingKind.
constexpr std::array<std::string_view, 17> names{
    "never-answered", "wrong-settings", "two-hosts",   "overlap",  "torn-read",      "torn-write",
    "lost-update",    "flash-wear",     "cpu-stopped", "bad-data", "repeated-write", "lost-write",
    "fragile",        "hang",           "crash",       "rule",     "gave-up"};

}  // namespace

std::string_view to_string(FindingKind kind) { return names.at(static_cast<std::size_t>(kind)); }

std::span<const std::string_view> finding_names() { return names; }

Result<FindingKinds> parse_finding_kinds(std::string_view text, bool is_for_hunt) {
  std::vector<std::string> known;
  FindingKinds all;
  for (std::size_t i = 0; i < names.size(); ++i) {
    if (!is_for_hunt && !is_of_review(static_cast<FindingKind>(i))) continue;
    known.emplace_back(names.at(i));
    all.insert(static_cast<FindingKind>(i));
  }
  if (trim(text).empty()) return failure("name a finding, or all. There is {}", one_of(known));

  FindingKinds kinds;
  for (const std::string_view name : split(text, ',')) {
    if (same_name(name, "all")) {
      kinds.insert(all.begin(), all.end());
    } else if (const auto place = place_among(known, name, "finding")) {
      kinds.insert(static_cast<FindingKind>(*place));
    } else if (std::ranges::count(names, lower(name)) > 0) {
      return failure("only `ttyplc hunt` can find {}", lower(name));
    } else {
      return tl::unexpected(place.error());
    }
  }
  return kinds;
}

std::string Finding::headline() const {
  return printable(
      fmt::format("{}: {}{}{}", to_string(kind), port, port.empty() ? "" : ": ", text));
}

std::string Finding::describe() const {
  std::string lines = headline() + '\n';
  for (const Record& frame : frames) lines += describe_frame(frame);
  for (const std::string& detail : details) lines += fmt::format("  {}\n", printable(detail));
  if (!cure.empty()) lines += fmt::format("  Cure: {}\n", printable(cure));
  if (!scenario.empty()) lines += fmt::format("  Scenario: {}\n", printable(scenario));
  return lines;
}

}  // namespace ttyplc
