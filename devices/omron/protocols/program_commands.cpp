// RP, WP, and the four commands that look into the program for a timer's set value. The object code
// of RP and WP is only stored: it has nothing to do with the program that runs.

#include <algorithm>
#include <array>

#include "base/notation.hpp"
#include "base/text.hpp"
#include "devices/omron/protocols/fields.hpp"

namespace ttyplc::omron {
namespace {

std::size_t program_digits(const Service& service) {
  return std::size_t{4} * service.plc.cpu.profile().program_words;
}

tl::unexpected<Refusal> refuse_as_protected() {
  return refuse(EndCode::write_protected,
                "DM6602 protects the program: write 0000 to it first, in PROGRAM");
}

std::string_view read_operand_kind(Fields& fields) {
  constexpr std::array<std::string_view, 7> kinds{"CIO ", "LR  ", "HR  ", "AR  ",
                                                  "DM  ", "DM* ", "CON "};
  const std::string_view kind = fields.text(4);
  if (std::ranges::count(kinds, kind) == 0)
    fields.reject(fmt::format("no kind of operand is called \"{}\"", spell(kind)));
  return kind;
}

}  // namespace

Handled reach_set_value(Service& service, const Request& request) {
  const bool writes = request.command.header[0] == 'W';
  const bool has_address = request.command.header[1] == '$';
  if (writes && service.plc.cpu.is_protected()) return refuse_as_protected();

  const CpuProfile& cpu = service.plc.cpu.profile();
  Fields fields(request.text, service.plc);
  const unsigned address = has_address ? fields.decimal(4, "program address") : 0;
  const std::string_view name = fields.text(4);
  if (!is_timer_name(name))
    fields.reject(fmt::format("\"{}\" is no timer or counter", spell(name)));
  const unsigned number = fields.decimal(4, "timer number", cpu.tim.count);
  const std::string_view kind = writes && has_address ? read_operand_kind(fields) : "CON ";
  const unsigned value = writes ? fields.decimal(4, "set value") : 0;
  if (fields.failed()) return fields.refusal();

  if (address >= cpu.program_words) {
    return refuse(EndCode::address_over, "the program area ends at address {}",
                  cpu.program_words - 1);
  }
  const std::string timer = fmt::format("{} {:03}", trim(name), number);
  const auto found = std::ranges::find_if(service.plc.set_values, [&](const SetValue& each) {
    return each.name == name && each.number == number && (!has_address || each.address == address);
  });
  if (found == service.plc.set_values.end()) {
    return refuse(EndCode::not_found, "the program has no {}{}", timer,
                  has_address && !service.plc.set_values.empty()
                      ? fmt::format(" at address {}", address)
                      : "");
  }
  if (!has_address && found->operand.kind != Operand::Kind::constant) {
    return refuse(EndCode::not_found, "the set value of {} is no constant: use {}$, at address {}",
                  timer, request.command.header[0], found->address);
  }
  if (!writes) {
    return Answer{found->field().substr(has_address ? 0 : 4), found->field(),
                  "read the set value of " + timer};
  }
  if (const auto done = found->set(cpu, fmt::format("{}{:04}", kind, value)); !done)
    return refuse(EndCode::entry, "{}", done.error());
  return Answer{.meaning = fmt::format("change the set value of {} to {}", timer, found->field())};
}

Handled read_program(Service& service, const Request& /*request*/) {
  return Answer{fmt::format("{:0<{}}", service.plc.object_code, program_digits(service)),
                counted(program_digits(service) / 2, "byte")};
}

Handled write_program(Service& service, const Request& request) {
  if (service.plc.cpu.is_protected()) return refuse_as_protected();
  const unsigned first = request.is_first_frame ? 0 : service.cursor;
  Fields fields(request.text, service.plc);
  std::string digits;
  while (!fields.at_end()) digits += hex(fields.hex(2), 2);
  if (first + digits.size() > program_digits(service))
    fields.reject(fmt::format("the program area holds {} bytes", program_digits(service) / 2));
  if (fields.failed()) return fields.refusal();

  service.plc.object_code.replace(first, digits.size(), digits);
  service.cursor = first + static_cast<unsigned>(digits.size());
  return Answer{.meaning = fmt::format("write {} of the program, from byte {}",
                                       counted(digits.size() / 2, "byte"), first / 2)};
}

}  // namespace ttyplc::omron
