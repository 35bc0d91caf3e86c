#include "devices/melsec/protocols/diagnosis.hpp"

#include <algorithm>

#include "base/text.hpp"
#include "devices/melsec/protocols/request.hpp"

namespace ttyplc::melsec {
namespace {

std::optional<std::size_t> size_of_text(std::string_view text) {
  const TextLength length = measure_text(text);
  return length.is_unknown ? std::nullopt : std::optional(length.size);
}

std::string_view why_sum_differs(const Dialect& dialect) {
  return dialect.sum_check ? "The frame seems to have no sum, and the unit's sum check is on"
                           : "The last two may be a sum, and the unit's sum check is off";
}

/// A field that is left out moves the command, or the device after it.
std::string_view find_missing_field(const Dialect& dialect, std::string_view request) {
  if (!request.starts_with(dialect.opener())) return "";
  const auto field_at = [&](std::size_t at) {
    return request.substr(std::min(at, request.size()), 2);
  };
  const std::size_t text_start = 1 + dialect.header_width();

  if (const Command* command = find_command(field_at(text_start))) {
    const bool has_device =
        (command->shape == Shape::read || command->shape == Shape::write) &&
        (command->space == Space::device_bits || command->space == Space::device_words);
    // A device's name starts with a letter, and that letter follows the wait digit.
    const std::string_view after = field_at(text_start + 2);
    return has_device && after.size() == 2 && !is_digit(after[0]) && is_digit(after[1])
               ? "The message wait seems to be missing: one hex digit goes after the command"
               : "";
  }
  if (find_command(field_at(text_start - 2)) != nullptr) {
    return field_at(text_start - 4) == own_cpu
               ? "The station seems to be missing: two hex digits go before the PC number"
               : "The PC number seems to be missing: FF goes between the station and the command";
  }
  return find_command(field_at(text_start - 4)) != nullptr
             ? "The station and the PC number seem to be missing: they go before the command"
             : "";
}

}  // namespace

LinkSettings settings_of(const Dialect& dialect, std::optional<int> station) {
  return {LinkProtocol::computer_link, dialect.format, dialect.sum_check, station};
}

Diagnosis diagnose(const Dialect& dialect, std::string_view request, bool is_whole) {
  const auto host = guess_host(request, is_whole, size_of_text);
  if (host && host->protocol != LinkProtocol::computer_link) return {};  // the station names it

  if (host) {
    const bool has_plain_header = dialect.format == 1 || dialect.format == 4;
    if (host->format ? *host->format != dialect.format : !has_plain_header)
      return {". " + describe_mismatch(*host, settings_of(dialect)), host->station, true};
    if (host->sum_check.value_or(dialect.sum_check) != dialect.sum_check) {
      return {fmt::format(". {}. The host seems to be set to {}", why_sum_differs(dialect),
                          host->describe()),
              host->station};
    }
  }
  const std::string_view missing = find_missing_field(dialect, request);
  return {.text = missing.empty() ? "" : concat({". ", missing}),
          .station = host ? host->station : std::nullopt};
}

}  // namespace ttyplc::melsec
