#include "devices/omron/program/operand.hpp"

#include <algorithm>

#include "base/text.hpp"

namespace ttyplc::omron {
namespace {

using Kind = Operand::Kind;

tl::unexpected<std::string> no_operand(std::string_view text, std::string_view examples) {
  const bool is_newer =
      text.find_first_of("DWHTCA&+") == 0 && text.size() > 1 && is_decimal(text.substr(1, 1));
  return failure("{} is {}", quote(text),
                 is_newer ? "how CP and CJ PLCs write an operand. A CPM2A has DM, HR, TIM and #"
                          : fmt::format("no symbol, and no {}", examples));
}

/// A number with no letters before it is in IR or SR.
Result<Place> parse_word_place(const CpuProfile& cpu, std::string_view text) {
  const std::string name = (is_decimal(text) ? "IR" : "") + std::string(text);
  return locate(cpu, name, 0).and_then([&](const Address&) { return parse_place(cpu, name); });
}

bool has_address_shape(std::string_view text) {
  const std::size_t digit = text.find_first_of("0123456789");
  return digit != std::string_view::npos && is_decimal(text.substr(digit)) &&
         (digit == 0 || (digit <= 3 && looks_like_address(text) && !text.starts_with("TF")));
}

}  // namespace

Result<Operand> parse_bit_operand(const CpuProfile& cpu, std::string_view text) {
  constexpr std::string_view examples = "bit such as 010.00, HR 0915 or TIM 004";
  if (text.starts_with("TR")) {
    const auto number = parse_digits(text.substr(2), 10);
    if (number && *number < 8)
      return Operand{.kind = Kind::bit, .bit = cpu.branch_bits() + *number};
    if (number) return failure("there is no {}: the CPU has TR0 to TR7", text);
  }
  const std::size_t digits = std::min(text.find_first_of("0123456789"), text.size());
  if (text.starts_with("TIM") || text.starts_with("CNT")) {
    if (!has_address_shape(text)) return no_operand(text, examples);
    return parse_place(cpu, text).map([&](const Place& place) {
      return Operand{.kind = Kind::bit, .place = place, .bit = cpu.tf.flag(place.number)};
    });
  }

  // With no dot, the last two digits are the bit.
  const std::size_t dot = text.find('.');
  const std::size_t cut =
      dot != std::string_view::npos ? dot : std::max(digits + 2, text.size()) - 2;
  const std::string word = std::string(text.substr(0, cut)) + (cut == digits ? "0" : "");
  const auto bit = parse_digits(text.substr(cut == dot ? cut + 1 : cut), 10);
  if (!bit || !has_address_shape(word)) return no_operand(text, examples);
  if (word.starts_with("DM")) return failure("{} is in DM, which has no bits", quote(text));
  if (*bit >= bits_per_word)
    return failure("{} would be bit {}, and a word has 00 to 15", quote(text), *bit);
  return parse_word_place(cpu, word).map([&](const Place& place) {
    return Operand{.kind = Kind::bit, .place = place, .bit = place.area->bit(place.number, *bit)};
  });
}

Result<Operand> parse_word_operand(const CpuProfile& cpu, std::string_view text) {
  if (text.starts_with('#')) {
    const auto value = parse_digits(text.substr(1), 16);
    if (value && *value <= 0xFFFF) return Operand{.value = *value};
    return failure("{} is no constant: one is #0000 to #FFFF", quote(text));
  }
  const bool is_indirect = text.starts_with("*DM");
  if (text.find('.') != std::string_view::npos && parse_bit_operand(cpu, text))
    return failure("{} is a bit, and this takes a word", quote(text));
  if (!has_address_shape(text.substr(is_indirect ? 1 : 0)))
    return no_operand(text, "word such as 200, DM 0010, *DM 0010 or #0025");
  return parse_word_place(cpu, text.substr(is_indirect ? 1 : 0)).map([&](const Place& place) {
    return Operand{.kind = is_indirect ? Kind::indirect : Kind::word,
                   .place = place,
                   .word = place.area->word(place.number)};
  });
}

Result<void> check_digits_kept(const CpuProfile& cpu, std::string_view bit) {
  const std::size_t dot = std::min(bit.find('.'), bit.size());
  const std::string_view word = bit.substr(0, dot);
  // A spreadsheet would have removed a leading zero too.
  if (!is_decimal(word) || (word.size() > 1 && word.starts_with('0')) || bit.size() > dot + 2)
    return {};
  const std::string before =
      fmt::format("{}.{:0<2}", word, bit.substr(std::min(dot + 1, bit.size())));
  const auto was = parse_bit_operand(cpu, before);
  const auto is = parse_bit_operand(cpu, bit);
  if (!was || (is && is->bit.index == was->bit.index)) return {};
  return failure(
      "{} may be {}, with its last digits cut by a spreadsheet. Write {}{}, and format the column "
      "as text",
      quote(bit), before, before,
      is ? fmt::format(" or {}.{:02}", is->place.number, is->bit.index % bits_per_word) : "");
}

std::string SetValue::field() const {
  if (operand.kind == Kind::constant) return "CON " + hex(operand.value, 4);
  const std::string_view kind = operand.place.is(AreaKind::ir) ? "CIO" : operand.place.area->name;
  return fmt::format("{:4}{:04}", operand.kind == Kind::indirect ? "DM*" : kind,
                     operand.place.number);
}

Result<void> SetValue::set(const CpuProfile& cpu, std::string_view field) {
  const std::string_view kind = trim(field.substr(0, 4));
  const std::string_view digits = field.substr(std::min<std::size_t>(4, field.size()));
  const std::string_view prefix = kind == "DM*" ? "*DM" : kind;
  return parse_word_operand(cpu, fmt::format("{}{}", kind == "CON" ? "#" : prefix, digits))
      .map([&](const Operand& parsed) { operand = parsed; });
}

}  // namespace ttyplc::omron
