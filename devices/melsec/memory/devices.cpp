#include "devices/melsec/memory/devices.hpp"

#include <array>
#include <charconv>
#include <ranges>
#include <span>

#include "base/text.hpp"
#include "devices/api/address_text.hpp"

namespace ttyplc::melsec {
namespace {

/// The areas that a host or a scenario can name.
auto areas_of(const CpuProfile& cpu) {
  return std::span(all_areas).first(static_cast<std::size_t>(AreaKind::accumulator)) |
         std::views::transform([&cpu](auto member) { return &(cpu.*member); });
}

std::string digits_of(unsigned number, unsigned base) {
  std::array<char, 16> text{};
  const char* end = std::to_chars(text.begin(), text.end(), number, static_cast<int>(base)).ptr;
  return upper({text.data(), end});
}

std::string_view name_of_base(unsigned base) {
  if (base == 8) return "an octal";
  return base == 16 ? "a hex" : "a decimal";
}

std::string range_of(const Area& area) {
  const Device first{&area, area.first};
  return fmt::format("{} to {}", first.name(), (first + (area.count - 1)).name());
}

std::string all_ranges(const CpuProfile& cpu, std::string_view code) {
  std::vector<std::string> ranges;
  for (const Area* area : areas_of(cpu)) {
    if (area->code == code) ranges.push_back(range_of(*area));
  }
  return join(ranges, " and ");
}

std::string all_codes(const CpuProfile& cpu) {
  std::vector<std::string> codes;
  for (const Area* area : areas_of(cpu)) {
    if (area->first == 0) codes.emplace_back(area->code);
  }
  return one_of(codes);
}

}  // namespace

std::string Device::name() const { return std::string(area->code) + digits_of(number, area->base); }

std::string Device::field() const {
  return fmt::format("{}{:0>{}}", area->code, digits_of(number, area->base), 5 - area->code.size());
}

Address address_of(Device device) {
  const Area& area = *device.area;
  Address address{device.name(), area.word(device.number), std::nullopt, area.end()};
  if (device.is_bit()) address.bit = (device.number - area.first) % bits_per_word;
  return address;
}

Result<Device> parse_device(const CpuProfile& cpu, std::string_view text) {
  const Area* named = nullptr;
  for (const Area* area : areas_of(cpu)) {
    if (!text.starts_with(area->code)) continue;
    named = area;
    std::string_view digits = text.substr(area->code.size());
    while (digits.starts_with(' ')) digits.remove_prefix(1);
    const auto number = parse_digits(digits, area->base);
    if (!number) {
      return failure("{} is no device: {} takes {} number", quote(text), area->code,
                     name_of_base(area->base));
    }
    if (*number >= area->first && *number < area->first + area->count) return Device{area, *number};
  }
  if (named == nullptr) {
    return failure("{} is no device: one starts with {}", quote(text), all_codes(cpu));
  }
  return failure("there is no {}: the CPU has {}", printable(text), all_ranges(cpu, named->code));
}

Result<void> check_span(Device first, unsigned count, unsigned file_registers) {
  Area area = *first.area;
  if (first.is(AreaKind::r)) area.count = file_registers;
  if (area.count == 0) return failure("the CPU's parameters give it no file registers");
  if (first.number + count <= area.first + area.count) return {};
  return failure("that reaches {}, and the CPU has {}", (first + (count - 1)).name(),
                 range_of(area));
}

TypedAddress TypedAddress::operator+(unsigned offset) const {
  if (!bit_of_word) return {device + offset, std::nullopt};
  const unsigned bit = *bit_of_word + offset;
  return {device + (bit / bits_per_word), bit % bits_per_word};
}

std::string TypedAddress::name() const {
  return bit_of_word ? fmt::format("{}.{}", device.name(), *bit_of_word) : device.name();
}

Result<TypedAddress> parse_address(const CpuProfile& cpu, std::string_view text) {
  const auto parts = split_address(text);
  if (!parts) return tl::unexpected(parts.error());
  const auto device = parse_device(cpu, parts->word);
  if (!device) return tl::unexpected(device.error());
  if (parts->bit && device->is_bit())
    return failure("{} is a bit already, and has no bits", device->name());
  return TypedAddress{*device, parts->bit};
}

}  // namespace ttyplc::melsec
