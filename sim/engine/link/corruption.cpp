#include "sim/engine/link/corruption.hpp"

#include <algorithm>
#include <array>
#include <span>
#include <utility>

#include "base/text.hpp"

namespace ttyplc {
namespace {

constexpr int station_count = 32;

char flipped(char byte, unsigned bit) {
  return static_cast<char>(static_cast<unsigned char>(byte) ^ (1U << bit));
}

std::size_t size_of(const ActiveFault& fault, std::size_t otherwise = 0) {
  return static_cast<std::size_t>(fault.spec.settings.get_or("size", static_cast<int>(otherwise)));
}

/// None of these characters starts or ends a frame in any protocol, so a careful host can skip them
/// all.
std::string stray_characters(ActiveFault& fault) {
  constexpr std::string_view strays = "!%&?^`{|}~\x7F";
  std::string text(size_of(fault), ' ');
  for (char& each : text) each = strays[fault.random.below(strays.size())];
  return text;
}

/// A pty cannot report a parity error. So the host gets the wrong character, as a real host does
/// if it does not check parity.
std::string with_bit_errors(std::string bytes, ActiveFault& fault, const SerialFormat& format) {
  const double rate = fault.spec.settings.get<double>("rate");
  for (char& byte : bytes) {
    if (fault.random.chance(rate))
      byte = flipped(byte, fault.random.below(static_cast<unsigned>(format.data_bits)));
  }
  return bytes;
}

/// Changes one bit of the data. If the data has hex digits, one of them becomes another, so that
/// only the checksum can show it. A 0 or 1 stays a bit, and a decimal digit stays decimal.
std::string with_other_data(std::string reply, const Framer& framer, Random& random) {
  const std::string_view data = framer.data_of(reply);
  if (data.empty()) return reply;
  constexpr std::string_view digits = "0123456789ABCDEF";
  const std::size_t anywhere = random.below(static_cast<unsigned>(data.size()));
  std::size_t at = anywhere;
  // Letters come second, because they may be parts of words.
  for (const std::string_view choice : {digits.substr(0, 10), digits}) {
    at = data.find_first_of(choice, anywhere);
    if (at == std::string_view::npos) at = data.find_first_of(choice);
    if (at != std::string_view::npos) break;
  }
  const bool has_digit = at != std::string_view::npos;
  char& byte =
      reply[static_cast<std::size_t>(data.data() - reply.data()) + (has_digit ? at : anywhere)];
  byte = has_digit ? digits[digits.find(byte) ^ 1U] : flipped(byte, 0);
  return reply;
}

/// Fills the data with the fault's `data`, if it has any. Separators stay as they are.
std::string with_given_data(std::string reply, const Framer& framer, const ActiveFault& fault) {
  const std::string digits = upper(trim(fault.spec.settings.get_or<std::string>("data", "")));
  const std::string_view data = framer.data_of(reply);
  if (digits.empty() || data.empty()) return reply;
  std::size_t next = 0;
  for (char& byte : std::span(reply).subspan(static_cast<std::size_t>(data.data() - reply.data()),
                                             data.size())) {
    if (parse_digits({&byte, 1}, 16)) byte = digits[next++ % digits.size()];
  }
  return reply;
}

std::string corrupted(const std::string& reply, const Framer& framer, ActiveFault& fault) {
  if (!fault.spec.settings.has("data")) return with_other_data(reply, framer, fault.random);
  // The true sum might fit the new data by chance, and then no host could tell.
  const std::string other = with_given_data(reply, framer, fault);
  return other == reply ? reply : framer.with_wrong_checksum(other);
}

std::string misaddressed(const std::string& reply, const Framer& framer, const ActiveFault& fault,
                         int station) {
  const bool has_station = framer.with_station(reply, station) != reply;
  return has_station ? framer.with_station(with_given_data(reply, framer, fault), station) : reply;
}

/// A character is lost if it starts while the adapter is deaf.
std::string lose_start(std::string& bytes, ReplyDelay& delay, Duration deaf_for,
                       const SerialFormat& format) {
  if (deaf_for <= Duration{}) return "";
  const Duration each = format.character_time();
  delay.lost = std::min(static_cast<std::size_t>((deaf_for + each - 1ns) / each), bytes.size());
  bytes.erase(0, delay.lost);
  return bytes.empty() ? "turnaround lost the reply"
                       : "turnaround lost its first " + counted(delay.lost, "byte");
}

std::string damaged(const std::string& bytes, ActiveFault& fault, Endpoint& from) {
  const Framer& framer = from.session().framer();
  switch (fault.spec.kind) {
    case FaultKind::wrong_station:
      return misaddressed(bytes, framer, fault, (from.station() + 1) % station_count);
    case FaultKind::corrupt: return corrupted(bytes, framer, fault);
    case FaultKind::bad_checksum: return framer.with_wrong_checksum(bytes);
    case FaultKind::truncate: return bytes.substr(0, size_of(fault, bytes.size() / 2));
    case FaultKind::duplicate: return bytes + bytes;
    case FaultKind::garbage: return stray_characters(fault) + bytes;
    default: return with_bit_errors(bytes, fault, from.serial());
  }
}

}  // namespace

std::string corrupt_reply(std::string& bytes, ReplyDelay& delay, ActiveFault& fault, Endpoint& from,
                          Duration pause) {
  const Settings& settings = fault.spec.settings;
  if (fault.spec.kind == FaultKind::turnaround)
    return lose_start(bytes, delay, settings.get<Duration>("time") - pause, from.serial());
  if (fault.spec.kind == FaultKind::delay) {
    const double jitter_s = fault.random.between(0, in_seconds(settings.get<Duration>("jitter")));
    const Duration late = settings.get<Duration>("by") + from_seconds(jitter_s);
    delay.delay = late;
    return "delayed by " + format_duration(late);
  }
  if (fault.spec.kind == FaultKind::split) {
    if (bytes.size() <= size_of(fault)) return "";
    delay.piece = size_of(fault);
    delay.gap = settings.get<Duration>("gap");
    return fmt::format("split into pieces of {}", delay.piece);
  }
  const std::string before = std::exchange(bytes, damaged(bytes, fault, from));
  return bytes == before ? "" : fmt::format("spoiled by {}", fault.spec.type->name);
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
