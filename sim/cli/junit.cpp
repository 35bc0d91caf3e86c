#include <algorithm>
#include <array>
#include <bit>

#include "base/text.hpp"
#include "sim/cli/verdict.hpp"

namespace ttyplc::cli {
namespace {

/// The length of the UTF-8 sequence that begins this text, if it is one that XML allows, or else 0.
std::size_t allowed_sequence(std::string_view text) {
  const auto first = static_cast<unsigned char>(text.front());
  if (first < 0x80) return first >= 0x20 || first == '\n' ? 1 : 0;
  const auto size = static_cast<std::size_t>(std::countl_one(first));
  if (size < 2 || size > 4 || size > text.size()) return 0;
  unsigned code = first & (0x7FU >> size);
  for (const char next : text.substr(1, size - 1)) {
    if ((static_cast<unsigned char>(next) & 0xC0U) != 0x80U) return 0;
    code = (code << 6U) | (static_cast<unsigned char>(next) & 0x3FU);
  }
  constexpr std::array<unsigned, 5> min_for_size{0, 0, 0x80, 0x800, 0x10000};
  const bool is_character =
      code < 0xD800 || (code >= 0xE000 && code < 0xFFFE) || (code >= 0x10000 && code <= 0x10FFFF);
  return is_character && code >= min_for_size.at(size) ? size : 0;
}

/// Fit for an attribute or an element. A byte that XML cannot hold is shown as \xNN.
std::string escaped(std::string_view text) {
  std::string xml;
  while (!text.empty()) {
    const std::size_t size = allowed_sequence(text);
    switch (text.front()) {
      case '&': xml += "&amp;"; break;
      case '<': xml += "&lt;"; break;
      case '>': xml += "&gt;"; break;
      case '"': xml += "&quot;"; break;
      default:
        xml += size == 0 ? "\\x" + hex(static_cast<unsigned char>(text.front()), 2)
                         : std::string(text.substr(0, size));
    }
    text.remove_prefix(std::max<std::size_t>(size, 1));
  }
  return xml;
}

std::string test_case(const Verdict& verdict) {
  std::string xml = fmt::format("    <testcase classname=\"{}\" name=\"{}\" time=\"{:.3f}\">\n",
                                escaped(verdict.scenario),
                                escaped(verdict.title.empty() ? verdict.scenario : verdict.title),
                                in_seconds(verdict.wall_time));
  if (!verdict.has_passed()) {
    const bool is_error = !verdict.errors.empty();
    xml += fmt::format("      <{0} message=\"{1}\">{2}</{0}>\n", is_error ? "error" : "failure",
                       escaped(is_error ? verdict.errors.front()
                                        : verdict.failures.front().headline(verdict.scenario)),
                       escaped(verdict.describe_failures()));
  }
  if (!verdict.skipped_for.empty())
    xml += fmt::format("      <skipped message=\"{}\"/>\n", escaped(verdict.skipped_for));
  std::string said = verdict.describe_faults() + verdict.warnings();
  for (const std::string& warning : verdict.port_warnings)
    said += fmt::format("  warning: {}\n", warning);
  if (!said.empty()) xml += fmt::format("      <system-out>{}</system-out>\n", escaped(said));
  return xml + "    </testcase>\n";
}

}  // namespace

std::string to_junit(const std::vector<Verdict>& verdicts) {
  std::string cases;
  int errors = 0;
  int failures = 0;
  int skipped = 0;
  Duration time{};
  for (const Verdict& verdict : verdicts) {
    cases += test_case(verdict);
    if (!verdict.has_passed()) ++(verdict.errors.empty() ? failures : errors);
    if (!verdict.skipped_for.empty()) ++skipped;
    time += verdict.wall_time;
  }
  return fmt::format(
      "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites {0}>\n  <testsuite name=\"ttyplc\" "
      "{0}>\n{1}  </testsuite>\n</testsuites>\n",
      fmt::format(R"(tests="{}" failures="{}" errors="{}" skipped="{}" time="{:.3f}")",
                  verdicts.size(), failures, errors, skipped, in_seconds(time)),
      cases);
}

}  // namespace ttyplc::cli
