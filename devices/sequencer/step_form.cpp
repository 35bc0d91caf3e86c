#include "devices/sequencer/step_form.hpp"

#include <algorithm>
#include <utility>

#include "base/text.hpp"
#include "devices/sequencer/eeprom.hpp"

namespace ttyplc::sequencer {
namespace {

struct Bits {
  std::uint8_t named = 0;
  std::uint8_t on = 0;
};

/// Parses names that are separated by commas or `and`. Each name may have `not` before it.
Result<Bits> read_bits(std::string_view text, Word terminals, const StepForm::FindTag& find) {
  Bits bits;
  bool is_on = true;
  for (const std::string& word : words_of(text, ",")) {
    if (same_name(word, "and") || same_name(word, "none")) continue;
    if (same_name(word, "or"))
      return failure("a step waits for all of its inputs, and has no `or`");
    if (same_name(word, "not") && std::exchange(is_on, false)) continue;
    const auto tag = find(word);
    if (!tag) return tl::unexpected(tag.error());
    const Extent place = tag->extent();
    if (place.count != 1 || tag->address.word != terminals)
      return failure("{} is not one of {}", quote(word),
                     terminals == inputs ? "the inputs, I0 to I7" : "the outputs, O0 to O7");
    const auto bit = static_cast<std::uint8_t>(1U << (place.first % bits_per_word));
    if ((bits.named & bit) != 0) return failure("{} is named twice", tag->address.name);
    bits.named |= bit;
    if (std::exchange(is_on, true)) bits.on |= bit;
  }
  if (!is_on) return failure("`not` needs a name after it");
  return bits;
}

Result<void> read_time(Duration time, Step::Kind in_tenths, Step::Kind in_seconds, Step& step) {
  const bool is_fine = time <= UINT8_MAX * 100ms;
  const Duration unit = is_fine ? 100ms : 1s;
  if (time % unit != 0s) {
    return failure("{} does not fit a byte, which holds tenths up to 25.5s, or whole seconds",
                   format_duration(time));
  }
  step.kind = is_fine ? in_tenths : in_seconds;
  step.value = static_cast<std::uint8_t>(time / unit);
  return {};
}

Result<void> read_value(const Settings& given, Step& step) {
  using enum Step::Kind;
  constexpr std::array<std::string_view, 4> keys{"delay", "timeout", "above", "below"};
  if (std::ranges::count_if(keys, [&](std::string_view key) { return given.has(key); }) > 1)
    return failure("a step has one value: delay, timeout, above or below. Make it two steps");
  if (given.has("delay"))
    return read_time(given.get<Duration>("delay"), delay_tenths, delay_seconds, step);
  if (given.has("timeout"))
    return read_time(given.get<Duration>("timeout"), timeout_tenths, timeout_seconds, step);
  if (given.has("above") || given.has("below")) {
    step.kind = given.has("above") ? above : below;
    step.value = static_cast<std::uint8_t>(given.get<int>(given.has("above") ? "above" : "below"));
  }
  return {};
}

Result<std::vector<Write>> encode_step(unsigned place, const Settings& given,
                                       const StepForm::FindTag& find) {
  if (place >= Eeprom::max_steps)
    return failure("this is step {}, and the EEPROM holds {}", place + 1, Eeprom::max_steps);
  const auto awaited = read_bits(given.get_or<std::string>("when", ""), inputs, find);
  const auto set = read_bits(given.get_or<std::string>("outputs", ""), outputs, find);
  if (!awaited || !set) return tl::unexpected((awaited ? set : awaited).error());
  if (set->on != set->named)
    return failure("outputs: lists the outputs to turn on, so `not` is not allowed there");
  Step step{awaited->named, awaited->on, set->on};
  return read_value(given, step).map([&] {
    std::vector<Write> writes{
        {.word = eeprom + Eeprom::count_byte, .value = static_cast<std::uint16_t>(place + 1)}};
    Word word = eeprom + Eeprom::byte_of(place);
    for (const std::uint8_t byte : step.bytes())
      writes.push_back({.word = std::exchange(word, word + 1), .value = byte});
    return writes;
  });
}

}  // namespace

const StepForm& step_form() {
  using P = Parameter;
  static const StepForm form{
      {{"when", "", P::Text{"inputs, each with an optional not"},
        "the inputs that the step waits for; by default, none"},
       {"outputs", "", P::Text{"outputs, or none"},
        "the outputs that the step turns on; all others go off"},
       {"delay", "", P::Time{100ms, 255s},
        "the wait after the inputs match, before the outputs are set"},
       {"timeout", "", P::Time{100ms, 255s}, "how long the step may wait for its inputs"},
       {"above", "", P::Integer{0, 255},
        "the step also waits until the analog input is above this"},
       {"below", "", P::Integer{0, 255},
        "the step also waits until the analog input is below this"}},
      encode_step};
  return form;
}

}  // namespace ttyplc::sequencer
