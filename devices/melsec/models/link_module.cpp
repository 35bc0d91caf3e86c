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

// The unit's own come first: between two ENDs it moves before the program does.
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
void start_afresh(Link& link, Rack& rack) {
  Link fresh(rack, link.serial());
  copy_state(fresh, link);
}

}  // namespace

LinkModule::LinkModule(const ComputerLink::Switches& switches, Rack& rack)
    : switches_(switches),
      rack_(rack),
      dedicated_(switches, rack),
      no_protocol_(rack, switches.serial),
      bidirectional_(rack, switches.serial) {}

HandshakeLink& LinkModule::handshake_link() {
  if (is_bidirectional_) return bidirectional_;
  return no_protocol_;
}

LinkUnit& LinkModule::protocol() {
  if (is_dedicated()) return dedicated_;
  return handshake_link();
}

void LinkModule::refresh(Instant now, Logger& logger) {
  log_changes(logger);
  follow_mode_request(logger);
  if (is_dedicated()) {
    dedicated_.follow(logger);
  } else {
    if (!handshake_link().is_sending())
      is_bidirectional_ = rack_.buffer.get(buffer::is_bidirectional) == 1;
    if (!has_changed_mode_) handshake_link().follow(now, logger);
  }
  show_inputs();
  log_changes(logger);
}

/// Even a forced change lets a whole request have its reply, and a send end.
void LinkModule::follow_mode_request(Logger& logger) {
  if (!rack_.is_on(LinkOutput::change_mode)) {
    has_changed_mode_ = false;
    return;
  }
  const unsigned wanted = rack_.buffer.get(buffer::wanted_mode);
  const bool is_busy = is_dedicated() ? dedicated_.is_busy() : handshake_link().is_sending();
  const bool waits = high_byte(wanted) != 1 && protocol().expects_more();
  if (has_changed_mode_ || is_busy || waits) return;

  auto mode = static_cast<int>(low_byte(wanted));
  if (mode > buffer::program_mode) {
    logger.log(Severity::warning,
               fmt::format("119H asks for mode {}, and there are 1 to 5. It stays as it is", mode));
    mode = rack_.buffer.mode();
  }
  rack_.buffer = BufferMemory(mode == 0 ? switches_.dialect.format : mode);
  restart();
  has_changed_mode_ = true;
  const char* own_mode =
      rack_.buffer.get(buffer::is_bidirectional) == 1 ? "bidirectional mode" : "no-protocol mode";
  logger.log(
      Severity::news,
      fmt::format("the link unit restarts in {}",
                  is_dedicated() ? fmt::format("format {}", rack_.buffer.mode()) : own_mode));
}

void LinkModule::show_inputs() {
  rack_.cpu.memory().set(area::x.word(rack_.cpu_parameters.link_io),
                         flag(LinkInput::is_ready, !has_changed_mode_) |
                             flag(LinkInput::has_changed_mode, has_changed_mode_));
  if (is_dedicated()) {
    dedicated_.show_inputs();
  } else {
    handshake_link().show_inputs();
  }
}

void LinkModule::log_changes(Logger& logger) {
  constexpr unsigned told = [] {
    unsigned all = 0;
    for (const HandshakeSignal& signal : handshake_signals) all |= 1U << signal.point;
    return all;
  }();
  const Memory& memory = rack_.cpu.memory();
  const unsigned first = rack_.cpu_parameters.link_io;
  const unsigned outputs = memory.get(area::y.word(first + bits_per_word));
  const unsigned signals = (memory.get(area::x.word(first)) | (outputs << bits_per_word)) & told;
  const unsigned changes = signals ^ std::exchange(signals_told_, signals);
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
    if (lamp.name == "RD") lamp.lit = no_protocol_.expects_more() || bidirectional_.expects_more();
    if (lamp.name == "NEU") lamp.lit = false;
  }
  return lamps;
}

void LinkModule::restart() {
  dedicated_.restart();
  start_afresh(no_protocol_, rack_);
  start_afresh(bidirectional_, rack_);
  has_changed_mode_ = false;
}

void LinkModule::serialize(Archive& archive) {
  dedicated_.serialize(archive);
  archive.added("is_bidirectional", is_bidirectional_);
  archive.added("has_changed_mode", has_changed_mode_);
  archive.added("signals_told", signals_told_);
  if (is_dedicated()) return;
  archive("no_protocol", no_protocol_);
  archive("bidirectional", bidirectional_);
}

}  // namespace ttyplc::melsec
