#include "gui/machines/indicators.hpp"

#include <array>

#include "base/text.hpp"

namespace ttyplc::gui {
namespace {

constexpr std::array<LampMeaning, 17> lamp_meanings{{
    {"POWER", "The PLC has power"},
    {"PWR", "The PLC has power"},
    {"RUN", "The program is running"},
    {"ERROR", "The CPU has found an error", true},
    {"ERR/ALM", "Lit for a fatal error, and blinking for any other", true},
    {"COMM", "An exchange is under way"},
    {"LINK RUN", "The link unit is working"},
    {"SD", "The link unit is sending"},
    {"RD", "The link unit is receiving"},
    {"CPU", "The link unit can reach the CPU"},
    {"NEU", "The link unit is waiting for a request"},
    {"ACK", "The last request was carried out"},
    {"NAK", "The last request was refused", true},
    {"C/N", "The CPU refused a request", true},
    {"P/S", "A parity or a sum was wrong", true},
    {"PRO", "A request broke the protocol", true},
    {"SIO", "A character was damaged or lost", true},
}};

}  // namespace

const LampMeaning* find_lamp_meaning(std::string_view name) {
  return find_named(lamp_meanings, name);
}

bool is_stopped_mode(std::string_view mode) {
  return mode == "STOP" || mode == "PROGRAM" || mode == "TIMEOUT";
}

}  // namespace ttyplc::gui
