#include "devices/melsec/program/operand.hpp"

#include <algorithm>

#include "base/text.hpp"

namespace ttyplc::melsec {
namespace {

using Kind = Operand::Kind;

Result<Operand> parse_constant(std::string_view text) {
  const bool is_hex = text.front() == 'H';
  const std::string_view digits = text.substr(1);
  const bool is_number = is_hex || is_decimal(digits.substr(digits.starts_with('-') ? 1 : 0));
  const auto value = parse_integer((is_hex ? "0x" : "") + std::string(digits));
  if (!value || !is_number)
    return failure("{} is no number: K is decimal, and H is hex", quote(text));
  return Operand{.is_hex = is_hex, .value = *value};
}

Result<Device> parse_program_device(const CpuProfile& cpu, std::string_view text) {
  if (text == "Z" || text == "V") return Device{&cpu.index, text == "Z" ? 0U : 1U};
  if (text == "A0" || text == "A1") return Device{&cpu.accumulator, text == "A0" ? 0U : 1U};
  if (text.find('.') != std::string_view::npos)
    return failure("{} is a bit of a word, which an A-series program cannot name", quote(text));
  if (is_decimal(text)) return failure("{} needs a letter: K for a decimal number", quote(text));
  if (!text.starts_with('T') && !text.starts_with('C')) {
    return parse_device(cpu, text).map_error([&](const std::string& why) {
      const bool has_code = text.find_first_of("XYMLSBFDWR") == 0;
      return has_code ? why : fmt::format("{} is no device or constant", quote(text));
    });
  }
  const Area& values = text.front() == 'T' ? cpu.tn : cpu.cn;
  const auto number = parse_digits(text.substr(1), 10);
  if (number && *number < values.count) return Device{&values, *number};
  return failure("there is no {0}: the CPU has {1}0 to {1}{2}", printable(text), text.front(),
                 values.count - 1);
}

Result<Operand> parse_place(const CpuProfile& cpu, std::string_view text, unsigned file_registers) {
  const auto device = parse_program_device(cpu, text);
  if (!device) return tl::unexpected(device.error());
  if (const auto exists = check_span(*device, 1, file_registers); !exists)
    return tl::unexpected(exists.error());
  const Area& area = *device->area;
  Operand operand{
      .kind = device->is_bit() ? Kind::bit : Kind::word,
      .device = *device,
      .first = device->is_bit() ? area.bit(device->number).index
                                : bit_of(area.word(device->number), 0).index,
      .room = device->is(AreaKind::r) ? Extent::of(area.start, file_registers) : area.extent()};
  if (const bool is_timer = operand.is(AreaKind::tn); is_timer || operand.is(AreaKind::cn)) {
    operand.contact = (is_timer ? cpu.ts : cpu.cs).bit(device->number);
    operand.coil = (is_timer ? cpu.tc : cpu.cc).bit(device->number);
  }
  return operand;
}

Result<Operand> parse_digits_of(const CpuProfile& cpu, std::string_view text,
                                unsigned file_registers) {
  auto operand = parse_place(cpu, text.substr(2), file_registers);
  if (!operand) return operand;
  if (operand->kind != Kind::bit || text[1] < '1' || text[1] > '8')
    return failure("{} is no group of bits: that is K1 to K8, and then a bit device", quote(text));
  operand->kind = Kind::digits;
  operand->digits = static_cast<std::uint8_t>(text[1] - '0');
  return operand;
}

Result<Operand> parse_unindexed(const CpuProfile& cpu, std::string_view text,
                                unsigned file_registers) {
  const bool is_group = text.starts_with('K') && text.size() > 2 && text[2] >= 'A';
  if (is_group) return parse_digits_of(cpu, text, file_registers);
  if (text.starts_with('K') || text.starts_with('H')) return parse_constant(text);
  return parse_place(cpu, text, file_registers);
}

}  // namespace

bool looks_like_operand(const CpuProfile& cpu, std::string_view word) {
  const std::size_t digit = word.find_first_of("0123456789");
  return word.starts_with('"') || (digit > 0 && digit <= 2) ||
         parse_operand(cpu, word, cpu.r.count);
}

Result<Operand> parse_operand(const CpuProfile& cpu, std::string_view text,
                              unsigned file_registers) {
  const std::string capitals = upper(text);
  std::string_view rest = capitals;
  if (const std::size_t at = rest.find_first_of("ZV");
      at + 1 < rest.size() && at + 1 > 0 && is_decimal(rest.substr(at + 1))) {
    return failure("{} has a numbered index register, as FX and Q CPUs do. This one has Z and V",
                   quote(text));
  }
  auto index = Operand::Index::none;
  if (rest.size() > 1 && (rest.ends_with('Z') || rest.ends_with('V'))) {
    index = rest.ends_with('Z') ? Operand::Index::z : Operand::Index::v;
    rest.remove_suffix(1);
  }
  return parse_unindexed(cpu, rest, file_registers).map([&](Operand operand) {
    operand.index = index;
    operand.index_register = cpu.index.word(index == Operand::Index::v ? 1 : 0);
    return operand;
  });
}

}  // namespace ttyplc::melsec
