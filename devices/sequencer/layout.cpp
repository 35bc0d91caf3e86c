#include "devices/sequencer/layout.hpp"

#include <array>

#include "base/text.hpp"
#include "devices/api/address_text.hpp"

namespace ttyplc::sequencer {
namespace {

struct Area {
  std::string_view name;
  Word start;
  unsigned count;
  bool is_bits = false;
};

constexpr std::array<Area, 7> areas{{{"I", inputs, terminal_count, true},
                                     {"O", outputs, terminal_count, true},
                                     {"K", keys, 4, true},
                                     {"A", analog_input, 1},
                                     {"S", step_number, 3},
                                     {"L", display, display_width},
                                     {"E", eeprom, eeprom_size}}};

}  // namespace

Result<Address> locate(std::string_view text, unsigned offset) {
  const auto parts = split_address(text);
  if (!parts) return tl::unexpected(parts.error());
  const std::string_view word = parts->word;
  const Area* area = find_named(areas, word.substr(0, 1));
  const auto first = area == nullptr ? std::nullopt : parse_digits(word.substr(1), 10);
  if (!first) {
    return failure("{} is no address: one is {}, and a decimal number", quote(text),
                   one_of(names_of(areas)));
  }
  std::optional<unsigned> bit = parts->bit;
  if (bit && area->is_bits) return failure("{} is a bit already, and has no bits", word);
  const unsigned number = *first + (bit ? (*bit + offset) / bits_per_word : offset);
  if (number >= area->count) {
    return failure("there is no {0}{1}: the sequencer has {0}0 to {0}{2}", area->name, number,
                   area->count - 1);
  }
  const std::string name = fmt::format("{}{}", area->name, number);
  if (area->is_bits) return Address{name, area->start, number, area->start + 1};
  if (bit) bit = (*bit + offset) % bits_per_word;
  return Address{bit ? fmt::format("{}.{}", name, *bit) : name, area->start + number, bit,
                 area->start + area->count};
}

void name_points(Wiring& wiring) {
  using enum Wiring::Role;
  wiring.word(memory, TagType::uint16, {"S0", "step", "the current step; 0 when stopped"});
  wiring.word(memory, TagType::uint16,
              {"S1", "cycles", "how many times the last step has been completed"});
  wiring.bit(memory, {"S2.0", "running", "the sequencer is running"});
  wiring.bit(memory, {"S2.1", "timed_out", "a step's inputs did not come in time"});
  wiring.word(memory, TagType::uint16, {"E0", "step_count", "how many steps the EEPROM holds"});
  wiring.word(memory, TagType::uint16, {"A0", "analog", "the analog input, 0 to 255"});
  wiring.bit(memory, {"K0", "key_up", "the menu's up key"});
  wiring.bit(memory, {"K1", "key_down", "the menu's down key"});
  wiring.bit(memory, {"K2", "key_enter", "the menu's enter key"});
  wiring.bit(memory, {"K3", "key_back", "the menu's back key"});
  wiring.text(display_width, {"L0", "display_top", "the display's first line"});
  wiring.text(display_width, {"L8", "display_bottom", "the display's second line"});
}

}  // namespace ttyplc::sequencer
