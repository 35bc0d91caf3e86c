// MS, SC, MF, MM and TS.

#include <algorithm>
#include <array>

#include "base/notation.hpp"
#include "base/text.hpp"
#include "devices/omron/protocols/fields.hpp"

namespace ttyplc::omron {
namespace {

/// MS and SC number RUN and MONITOR the opposite way round.
struct ModeCodes {
  Mode mode;
  unsigned in_status;
  std::string_view in_change;
};

constexpr std::array<ModeCodes, 3> mode_codes{
    {{Mode::program, 0, "00"}, {Mode::monitor, 3, "02"}, {Mode::run, 2, "03"}}};

}  // namespace

Handled read_status(Service& service, const Request& /*request*/) {
  constexpr unsigned has_8_kbytes = 0x00A0;
  constexpr unsigned writable = 0x0008;
  constexpr unsigned fals = 0x8000;
  constexpr unsigned fatal = 0x1000;
  const Cpu& cpu = service.plc.cpu;
  const bool is_fatal = cpu.errors().is_fatal();
  const unsigned mode = std::ranges::find(mode_codes, cpu.mode(), &ModeCodes::mode)->in_status;
  return Answer{
      hex((cpu.errors().report()[0] & fals) | (is_fatal ? fatal : 0) | word_of(mode, has_8_kbytes) |
              (cpu.is_protected() ? 0 : writable),
          4) +
          service.plc.message,
      fmt::format("{}{}", to_string(cpu.mode()), is_fatal ? ", stopped by a fatal error" : "")};
}

Handled change_mode(Service& service, const Request& request) {
  const auto* wanted = std::ranges::find(mode_codes, request.text, &ModeCodes::in_change);
  if (wanted == mode_codes.end()) {
    return refuse(EndCode::entry, "SC takes 00 for PROGRAM, 02 for MONITOR or 03 for RUN, not {}",
                  spell(request.text));
  }
  if (service.plc.cpu.mode() == Mode::program && wanted->mode != Mode::program &&
      service.plc.cpu.errors().is_fatal()) {
    return refuse(EndCode::not_executable, "a fatal error is active: clear it with MF 01 first");
  }
  service.plc.cpu.set_mode(wanted->mode);
  return Answer{.meaning = fmt::format("change to {}", to_string(wanted->mode))};
}

Handled read_errors(Service& service, const Request& request) {
  Fields fields(request.text, service.plc);
  const bool clears = fields.decimal(2, "choice to clear", 2) == 1;
  if (fields.failed()) return fields.refusal();
  const ErrorState errors = service.plc.cpu.errors();
  if (clears) {
    service.plc.cpu.clear_errors();
    service.plc.message.clear();
  }
  return Answer{hex(errors.report()[0], 4) + hex(errors.report()[1], 4),
                errors.any() ? "error " + hex(errors.code(), 2) : "no errors",
                clears ? "read and clear the errors" : ""};
}

Handled read_model(Service& service, const Request& /*request*/) {
  const std::string code(service.plc.cpu.profile().model_code);
  return Answer{code, "model code " + code};
}

Handled echo(Service& /*service*/, const Request& request) {
  return Answer{std::string(request.text), "the same characters"};
}

}  // namespace ttyplc::omron
