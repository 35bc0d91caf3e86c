#include "sim/engine/link/corruption.hpp"

#include <algorithm>
#include <array>
#include <utility>

namespace ttyplc {
namespace {

constexpr std::array reply_faults{
    FaultKind::wrong_station, FaultKind::bad_checksum, FaultKind::truncate, FaultKind::duplicate,
    FaultKind::garbage,       FaultKind::noise,        FaultKind::delay,    FaultKind::split};

char flipped(char byte, unsigned bit) {
  return static_cast<char>(static_cast<unsigned char>(byte) ^ (1U << bit));
}

std::size_t size_of(const ActiveFault& fault, std::size_t otherwise = 0) {
  return static_cast<std::size_t>(fault.spec.settings.get_or("size", static_cast<int>(otherwise)));
}

/// None of these opens or ends a frame in any protocol, so a careful host can skip them all.
std::string stray_characters(ActiveFault& fault) {
  constexpr std::string_view strays = "!%&?^`{|}~\x7F";
  std::string text(size_of(fault), ' ');
  for (char& each : text) each = strays[fault.random.below(strays.size())];
  return text;
}

/// A port cannot report a parity error, so the host gets the wrong character, as one does that
/// leaves parity unchecked.
std::string with_bit_errors(std::string bytes, ActiveFault& fault, const SerialFormat& format) {
  const double rate = fault.spec.settings.get<double>("rate");
  for (char& byte : bytes) {
    if (fault.random.chance(rate))
      byte = flipped(byte, fault.random.below(static_cast<unsigned>(format.data_bits)));
  }
  return bytes;
}

std::string spoiled(const std::string& bytes, ActiveFault& fault, const LinkUnit& link) {
  switch (fault.spec.kind) {
    case FaultKind::wrong_station: return link.with_wrong_station(bytes);
    case FaultKind::bad_checksum: return link.with_wrong_checksum(bytes);
    case FaultKind::truncate: return bytes.substr(0, size_of(fault, bytes.size() / 2));
    case FaultKind::duplicate: return bytes + bytes;
    case FaultKind::garbage: return stray_characters(fault) + bytes;
    default: return with_bit_errors(bytes, fault, link.serial());
  }
}

/// Says what it did, or nothing if it found nothing to do.
std::string spoil(std::string& bytes, Pacing& pacing, ActiveFault& fault, const LinkUnit& link) {
  const Settings& settings = fault.spec.settings;
  if (fault.spec.kind == FaultKind::delay) {
    const double jitter_s = fault.random.between(0, in_seconds(settings.get<Duration>("jitter")));
    const Duration late = settings.get<Duration>("by") + from_seconds(jitter_s);
    pacing.delay = late;
    return "delayed by " + format_duration(late);
  }
  if (fault.spec.kind == FaultKind::split) {
    if (bytes.size() <= size_of(fault)) return "";
    pacing.piece = size_of(fault);
    pacing.gap = settings.get<Duration>("gap");
    return fmt::format("split into pieces of {}", pacing.piece);
  }
  const std::string before = std::exchange(bytes, spoiled(bytes, fault, link));
  return bytes == before ? "" : fmt::format("spoiled by {}", fault.spec.type->name);
}

}  // namespace

Pacing spoil_reply(Exchange& exchange, ActiveFaults& faults, const LinkUnit& link) {
  Pacing pacing;
  for (const FaultKind kind : reply_faults) {
    faults.strike(kind, [&](ActiveFault& fault) {
      const std::string done =
          exchange.reply.empty() ? "" : spoil(exchange.reply, pacing, fault, link);
      if (!done.empty()) exchange.result += "; " + done;
      return !done.empty();
    });
  }
  return pacing;
}

std::vector<Character> through_noise(std::string_view request, ActiveFault& noise,
                                     const SerialFormat& format) {
  const double rate = noise.spec.settings.get<double>("rate");
  const auto data_bits = static_cast<unsigned>(format.data_bits);
  const bool has_parity = format.parity != Parity::none;
  const unsigned stop_bit = data_bits + (has_parity ? 1 : 0);

  bool is_damaged = false;
  std::vector<Character> received;
  for (const char byte : request) {
    Character& character = received.emplace_back(Character{byte});
    if (!noise.random.chance(rate)) continue;
    is_damaged = true;
    const unsigned bit = noise.random.below(stop_bit + 1);
    if (bit < data_bits) character.value = flipped(byte, bit);
    if (has_parity) character.line_error = LineError::parity;
    if (bit == stop_bit) character.line_error = LineError::framing;
  }
  if (!is_damaged) received.clear();
  return received;
}

}  // namespace ttyplc
