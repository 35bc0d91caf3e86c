#include "devices/sequencer/eeprom.hpp"

namespace ttyplc::sequencer {

bool Step::is_met(unsigned input_bits, unsigned analog) const {
  if (kind == Kind::above && analog <= value) return false;
  if (kind == Kind::below && analog >= value) return false;
  return ((input_bits ^ expected) & mask) == 0;
}

Duration Step::delay() const {
  if (kind == Kind::delay_tenths) return value * 100ms;
  return kind == Kind::delay_seconds ? value * 1s : 0s;
}

std::optional<Duration> Step::timeout() const {
  if (kind == Kind::timeout_tenths) return value * 100ms;
  if (kind == Kind::timeout_seconds) return value * 1s;
  return std::nullopt;
}

void Step::serialize(Archive& archive) {
  archive("mask", mask);
  archive("expected", expected);
  archive("outputs", outputs);
  archive("value", value);
  archive("kind", kind, Kind::plain, Kind::below);
}

Step Eeprom::step(unsigned place) const {
  const auto byte = [&](unsigned offset) {
    return static_cast<std::uint8_t>(get(byte_of(place) + offset));
  };
  return {byte(0), byte(1), byte(2), byte(3),
          byte(4) < Step::kind_count ? static_cast<Step::Kind>(byte(4)) : Step::Kind::plain};
}

void Eeprom::put(unsigned place, const Step& step) const {
  unsigned byte = byte_of(place);
  for (const std::uint8_t value : step.bytes()) set(byte++, value);
  if (place == count()) set(count_byte, place + 1);
}

void Eeprom::remove(unsigned place) const {
  for (unsigned later = place + 1; later < count(); ++later) put(later - 1, step(later));
  put(count() - 1, {});
  set(count_byte, count() - 1);
}

}  // namespace ttyplc::sequencer
