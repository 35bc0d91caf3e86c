#include "devices/melsec/models/link_module.hpp"

#include <array>
#include <utility>

#include "base/text.hpp"
#include "devices/api/logic_kit.hpp"

namespace ttyplc::melsec {
namespace {

struct HandshakeSignal {
  unsigned point;
  std::string_view meaning;
};

// The unit's inputs come first, because between two ENDs they change before the program runs.
constexpr std::array<HandshakeSignal, 7> handshake_signals{{
    {code_of(LinkInput::has_sent), "send finished"},
    {code_of(LinkInput::has_data), "received data waits"},
    {code_of(LinkInput::is_on_demand), "on-demand send"},
    {code_of(LinkInput::has_changed_mode), "mode change finished"},
    {code_of(LinkOutput::send), "send request"},
    {code_of(LinkOutput::has_read), "received data has been read"},
    {code_of(LinkOutput::change_mode), "mode change request"},
}};

template <class Link>
void start_afresh(Link& link, LinkUnit& unit) {
  Link fresh(unit, link.serial());
  copy_state(fresh, link);
}

SerialFormat serial_from(const Settings& settings) {
  auto serial = settings.get<SerialFormat>("serial");
  // That mode's lengths and sums are binary.
  if (Dialect::from(settings).is_bidirectional() && !settings.is_given("serial"))
    serial.data_bits = 8;
  return serial;
}

}  // namespace

LinkModule::LinkModule(const Settings& settings, Rack& rack, std::size_t unit, bool program_has_to)
    : format_switch_(settings.get<int>("format")),
      station_(settings.get<int>("station")),
      program_has_to_(program_has_to),
      unit_(rack.link_units.at(unit)),
      dedicated_(Dialect::from(settings), station_,
                 Service(rack, unit, settings.get<bool>("write_in_run"))),
      no_protocol_(unit_, serial_from(settings)),
      bidirectional_(unit_, serial_from(settings)) {}

FlowControl LinkModule::stops_host() const {
  return is_dedicated() || is_bidirectional_ ? FlowControl::none : no_protocol_.stops_host();
}

HandshakeLink& LinkModule::handshake_link() {
  if (is_bidirectional_) return bidirectional_;
  return no_protocol_;
}

Session& LinkModule::session() {
  if (is_dedicated()) return dedicated_;
  return handshake_link();
}

void LinkModule::refresh(Instant now, Logger& logger) {
  log_changes(logger);
  follow_mode_request(logger);
  if (is_dedicated()) {
    dedicated_.check_on_demand(logger);
  } else {
    if (!handshake_link().is_sending())
      is_bidirectional_ = unit_.buffer.get(buffer::is_bidirectional) == 1;
    if (!has_changed_mode_) handshake_link().follow(now, logger);
  }
  show_inputs();
  log_changes(logger);
}

/// Even a forced change waits until a complete request has its reply, and until a send has ended.
void LinkModule::follow_mode_request(Logger& logger) {
  if (!unit_.is_on(LinkOutput::change_mode)) {
    has_changed_mode_ = false;
    return;
  }
  const unsigned wanted = unit_.buffer.get(buffer::wanted_mode);
  const bool is_busy = is_dedicated() ? dedicated_.is_busy() : handshake_link().is_sending();
  const bool waits = high_byte(wanted) != 1 && session().framer().is_in_message();
  if (has_changed_mode_ || is_busy || waits) return;

  auto mode = static_cast<int>(low_byte(wanted));
  if (mode > buffer::program_mode) {
    logger.log(Severity::warning,
               fmt::format("119H asks for mode {}, and there are 1 to 5. It stays as it is", mode));
    mode = unit_.buffer.mode();
  }
  drop_unfinished(session().framer(), logger, "the link unit changes its mode");
  unit_.buffer = BufferMemory(mode == 0 ? format_switch_ : mode);
  restart();
  has_changed_mode_ = true;
  const char* own_mode =
      unit_.buffer.get(buffer::is_bidirectional) == 1 ? "bidirectional mode" : "no-protocol mode";
  logger.log(
      Severity::news,
      fmt::format("the link unit restarts in {}",
                  is_dedicated() ? fmt::format("format {}", unit_.buffer.mode()) : own_mode));
}

void LinkModule::show_inputs() {
  unit_.show_bits(LinkInput::has_sent, bits_per_word,
                  flag(LinkInput::is_ready, !has_changed_mode_) |
                      flag(LinkInput::has_changed_mode, has_changed_mode_));
  if (is_dedicated()) {
    dedicated_.show_inputs();
  } else {
    handshake_link().show_inputs();
  }
}

void LinkModule::log_changes(Logger& logger) {
  constexpr unsigned logged = [] {
    unsigned all = 0;
    for (const HandshakeSignal& signal : handshake_signals) all |= 1U << signal.point;
    return all;
  }();
  const unsigned first = unit_.first_io();
  const unsigned signals = unit_.signals() & logged;
  const unsigned changes = signals ^ std::exchange(signals_logged_, signals);
  if (changes == 0) return;
  for (const auto& [point, meaning] : handshake_signals) {
    if (((changes >> point) & 1U) == 0) continue;
    logger.log(Severity::handshake,
               fmt::format("{}{:X} {}: {}", point < bits_per_word ? 'X' : 'Y', first + point,
                           ((signals >> point) & 1U) != 0 ? "on" : "off", meaning));
  }
}

std::vector<Lamp> LinkModule::lamps() const {
  std::vector<Lamp> lamps = dedicated_.lamps();
  if (is_dedicated()) return lamps;
  for (Lamp& lamp : lamps) {
    if (lamp.name == "SD") lamp.lit = no_protocol_.is_sending() || bidirectional_.is_sending();
    if (lamp.name == "RD")
      lamp.lit = no_protocol_.is_in_message() || bidirectional_.is_in_message();
    if (lamp.name == "NEU") lamp.lit = false;
  }
  return lamps;
}

void LinkModule::restart() {
  dedicated_.restart();
  start_afresh(no_protocol_, unit_);
  start_afresh(bidirectional_, unit_);
  has_changed_mode_ = false;
}

void LinkModule::serialize(Archive& archive) {
  dedicated_.serialize(archive);
  archive.added("is_bidirectional", is_bidirectional_);
  archive.added("has_changed_mode", has_changed_mode_);
  archive.added("signals_told", signals_logged_);
  if (is_dedicated()) return;
  archive("no_protocol", no_protocol_);
  archive("bidirectional", bidirectional_);
}

}  // namespace ttyplc::melsec
