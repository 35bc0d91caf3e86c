#include "devices/melsec/memory/devices.hpp"

#include "base/text.hpp"
#include "devices/api/address_text.hpp"

namespace ttyplc::melsec {
namespace {

constexpr std::array<const Area*, 18> areas{
    &area::x,  &area::y,  &area::m,  &area::special_m, &area::l,  &area::s,
    &area::b,  &area::f,  &area::ts, &area::tc,        &area::tn, &area::cs,
    &area::cc, &area::cn, &area::d,  &area::special_d, &area::w,  &area::r};

std::string range_of(const Area& area) {
  const Device first{&area, area.first};
  return fmt::format("{} to {}", first.name(), (first + (area.count - 1)).name());
}

std::string all_ranges(std::string_view code) {
  std::vector<std::string> ranges;
  for (const Area* area : areas) {
    if (area->code == code) ranges.push_back(range_of(*area));
  }
  return join(ranges, " and ");
}

std::string all_codes() {
  std::vector<std::string> codes;
  for (const Area* area : areas) {
    if (area->first == 0) codes.emplace_back(area->code);
  }
  return one_of(codes);
}

}  // namespace

std::string Device::name() const {
  return area->base == 16 ? fmt::format("{}{:X}", area->code, number)
                          : fmt::format("{}{}", area->code, number);
}

std::string Device::field() const {
  const std::size_t digits = 5 - area->code.size();
  return area->base == 16 ? fmt::format("{}{:0{}X}", area->code, number, digits)
                          : fmt::format("{}{:0{}}", area->code, number, digits);
}

Address address_of(Device device) {
  const Area& area = *device.area;
  Address address{device.name(), area.word(device.number), std::nullopt, area.end()};
  if (device.is_bit()) address.bit = (device.number - area.first) % bits_per_word;
  return address;
}

Result<Device> parse_device(std::string_view text) {
  const Area* named = nullptr;
  for (const Area* area : areas) {
    if (!text.starts_with(area->code)) continue;
    named = area;
    std::string_view digits = text.substr(area->code.size());
    while (digits.starts_with(' ')) digits.remove_prefix(1);
    const auto number = parse_digits(digits, area->base);
    if (!number) {
      return failure("{} is no device: {} takes a {} number", quote(text), area->code,
                     area->base == 16 ? "hex" : "decimal");
    }
    if (*number >= area->first && *number < area->first + area->count) return Device{area, *number};
  }
  if (named == nullptr) {
    return failure("{} is no device: one starts with {}", quote(text), all_codes());
  }
  return failure("there is no {}: the CPU has {}", printable(text), all_ranges(named->code));
}

Result<void> check_span(Device first, unsigned count, unsigned file_registers) {
  Area area = *first.area;
  if (first.is(area::r)) area.count = file_registers;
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

Result<TypedAddress> parse_address(std::string_view text) {
  const auto parts = split_address(text);
  if (!parts) return tl::unexpected(parts.error());
  const auto device = parse_device(parts->word);
  if (!device) return tl::unexpected(device.error());
  if (parts->bit && device->is_bit())
    return failure("{} is a bit already, and has no bits", device->name());
  return TypedAddress{*device, parts->bit};
}

}  // namespace ttyplc::melsec
