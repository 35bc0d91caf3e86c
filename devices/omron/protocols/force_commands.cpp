// KS, KR, FK and KC.

#include "base/notation.hpp"
#include "devices/omron/protocols/fields.hpp"

namespace ttyplc::omron {
namespace {

Place forcible_place(Fields& fields) {
  const Place place = fields.place();
  if (place.is(AreaKind::dm) || place.number >= place.area->first_read_only) {
    fields.reject(fmt::format("{} cannot be forced", place.area->label(place.number)));
  }
  return place;
}

Handled force_one(Service& service, const Request& request, bool state) {
  Fields fields(request.text, service.plc);
  const auto [area, number] = forcible_place(fields);
  if (!fields.failed() && area->holds_flags() && !request.text.ends_with("00"))
    return refuse(EndCode::format, "a timer or counter has one flag, so the bit must be 00");
  const unsigned bit = fields.decimal(2, "bit", bits_per_word);
  if (fields.failed()) return fields.refusal();
  service.plc.cpu.force(area->holds_flags() ? area->flag(number) : area->bit(number, bit), state);
  return Answer{
      .meaning = fmt::format("force {} {}",
                             area->holds_flags() ? area->label(number) : area->label(number, bit),
                             state ? "on" : "off")};
}

void obey_digit(Cpu& cpu, Bit bit, char digit) {
  if (digit == '2' || digit == '3') cpu.memory().set(bit, digit == '3');
  if (digit == '4' || digit == '5') cpu.force(bit, digit == '5');
  if (digit == '8') cpu.force(bit, std::nullopt);
}

}  // namespace

Handled force_on(Service& service, const Request& request) {
  return force_one(service, request, true);
}
Handled force_off(Service& service, const Request& request) {
  return force_one(service, request, false);
}

Handled force_many(Service& service, const Request& request) {
  Fields fields(request.text, service.plc);
  const auto [area, number] = forcible_place(fields);
  // The first digit is for bit 15, which is also the only one that counts for a timer.
  const std::string_view digits = fields.text(area->holds_flags() ? 1 : bits_per_word);
  const std::string_view known = area->holds_flags() ? "45" : "023458";
  if (digits.find_first_not_of(known) != std::string_view::npos) {
    fields.reject(fmt::format("each digit of \"{}\" must be one of {}", spell(digits), known));
  }
  if (fields.failed()) return fields.refusal();
  for (unsigned i = 0; i < digits.size(); ++i) {
    obey_digit(service.plc.cpu,
               area->holds_flags() ? area->flag(number) : area->bit(number, bits_per_word - 1 - i),
               digits[i]);
  }
  return Answer{.meaning = fmt::format("force bits of {}: {}", area->label(number), digits)};
}

Handled release_forces(Service& service, const Request& /*request*/) {
  service.plc.cpu.release_all();
  return Answer{};
}

}  // namespace ttyplc::omron
