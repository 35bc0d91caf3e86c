#include "devices/parts/part.hpp"

#include <algorithm>
#include <cmath>

#include "base/text.hpp"

namespace ttyplc::parts {

int PartWiring::Register::get(const Memory& terminals) const {
  return is_bcd ? static_cast<int>(from_bcd(terminals.get(word)).value_or(0))
                : terminals.get_signed(word);
}

void PartWiring::Register::set(Memory& terminals, double value) const {
  const std::int64_t count = std::llround(value);
  terminals.set(word, is_bcd
                          ? to_bcd(static_cast<unsigned>(std::clamp<std::int64_t>(count, 0, 9999)))
                          : count);
}

/// A button and a lamp have one terminal, which has the part's own name.
Wiring::Point PartWiring::point(std::string_view key) const {
  return {get<std::string>(key), key == "at" ? spec_.name : fmt::format("{}_{}", spec_.name, key),
          std::string(find_named(spec_.type->parameters, key)->help)};
}

Wiring::Role PartWiring::role(std::string_view key) const {
  const Use use = std::get<Parameter::Terminal>(find_named(spec_.type->parameters, key)->kind).use;
  if (use == Use::button) return Wiring::Role::memory;
  return use == Use::sensor ? Wiring::Role::input : Wiring::Role::output;
}

std::optional<Bit> PartWiring::bit(std::string_view key) {
  if (!spec_.settings.has(key)) return std::nullopt;
  return wiring_.bit(role(key), point(key));
}

std::optional<PartWiring::Register> PartWiring::word(std::string_view key, std::string_view unit,
                                                     double scale) {
  if (!spec_.settings.has(key)) return std::nullopt;
  Wiring::Point scaled = point(key);
  scaled.unit = unit;
  scaled.scale = scale;
  const bool is_bcd = get<bool>("bcd");
  return Register{wiring_.word(role(key), is_bcd ? TagType::bcd : TagType::int16, scaled), is_bcd};
}

std::optional<Word> PartWiring::pulses(std::string_view key) {
  if (!spec_.settings.has(key)) return std::nullopt;
  return wiring_.pulses(point(key));
}

std::vector<PartWiring::Switch> PartWiring::switches() {
  std::vector<Switch> all;
  for (const auto& [address, at] : spec_.switches) {
    const Wiring::Point point{address, fmt::format("{}_switch_{}", spec_.name, all.size() + 1),
                              fmt::format("{}: {:g}", spec_.type->switches, at)};
    all.push_back({wiring_.bit(Wiring::Role::input, point), at});
  }
  return all;
}

}  // namespace ttyplc::parts
