#include "devices/melsec/protocols/computer_link.hpp"

#include <algorithm>
#include <utility>

#include "base/notation.hpp"
#include "base/text.hpp"
#include "devices/melsec/memory/devices.hpp"
#include "devices/melsec/protocols/places.hpp"
#include "devices/melsec/protocols/request.hpp"

namespace ttyplc::melsec {
namespace {

using Kind = Framer::Message::Kind;

// The sequence state, which inputs Xn4 to Xn6 show as a number.
constexpr unsigned waiting_for_enq = 1;
constexpr unsigned got_enq = 2;
constexpr unsigned got_own_station = 3;
constexpr unsigned waiting_for_cpu = 4;
constexpr unsigned in_message_wait = 5;

void report(std::optional<Framer::Scrap> scrap, LinkUnit::Listener& listener) {
  if (!scrap) return;
  listener.on_unanswered({.request = std::move(scrap->bytes), .result = std::move(scrap->why)},
                         std::nullopt);
}

void note(std::string bytes, std::string meaning, LinkUnit::Listener& listener) {
  listener.on_unanswered(
      {.outcome = Outcome::noted, .request = std::move(bytes), .meaning = std::move(meaning)},
      std::nullopt);
}

Nak nak_for(LineError line_error) {
  if (line_error == LineError::parity) return Nak::parity;
  return line_error == LineError::framing ? Nak::framing : Nak::overrun;
}

/// Whether a host and the unit disagree about the sum check, which garbles what the text seems to
/// be.
std::string_view sum_switch_hint(const Dialect& dialect, const Envelope& envelope,
                                 const Refusal& refusal) {
  if (dialect.format != 4) return "";
  const TextLength length = measure_text(envelope.text);
  if (length.hopeless) return "";
  if (refusal.code == Nak::sum_check && envelope.text.size() + 2 == length.size) {
    return ". The frame seems to have no sum, and the unit's sum check is on";
  }
  if (!dialect.sum_check && envelope.text.size() == length.size + 2) {
    return ". The last two may be a sum, and the unit's sum check is off";
  }
  return "";
}

}  // namespace

ComputerLink::ComputerLink(const Switches& switches, Rack& rack)
    : switches_(switches), rack_(rack), framer_(switches.dialect) {}

void ComputerLink::receive(Character character, Listener& listener) {
  Framer::Step step = framer_.push(character);
  report(std::move(step.scrap), listener);
  if (step.opens_request) {
    listener.on_reply_dropped("the host began another request before this one was answered");
  }
  if (step.resets) {
    listener.on_reply_dropped("the host reset the exchange before the reply");
    listener.on_reply_cut();
    note({character.value}, "reset: wait for a request", listener);
  }
  if (step.message) take_message(std::move(*step.message), listener);
}

void ComputerLink::on_idle(Listener& listener) { report(framer_.report_held(), listener); }

void ComputerLink::on_hang_up(Listener& listener) { report(framer_.drop_held(), listener); }

void ComputerLink::take_message(Framer::Message message, Listener& listener) {
  if (message.kind == Kind::closing_ack) {
    note(std::move(message.bytes), "the host accepts the data", listener);
    return;
  }
  if (message.kind == Kind::closing_nak) {
    note(std::move(message.bytes), "the host rejects the data; it is not sent again", listener);
    return;
  }

  Pending pending = parse(std::move(message));
  const std::string& named = pending.header.station;
  const auto number = parse_digits(named, 16);
  const Command* command = pending.request.command;
  const bool is_global = named == all_stations && command != nullptr && command->name == "GW";
  const std::optional<Refusal>& refusal = pending.refusals.get();
  if (number == static_cast<unsigned>(station()) || (is_global && !refusal)) {
    pending_ = std::move(pending);
    phase_ = Phase::waiting_for_cpu;
    listener.on_request(service_time());
    return;
  }

  Exchange ignored{.request = std::move(pending.message.bytes)};
  if (!refusal) ignored.meaning = describe(pending.request);
  if (is_global && refusal) {
    ignored.result = refusal->why + "; no station answers for FF";
  } else if (named == all_stations) {
    ignored.result = "station FF means every station, and only GW may use it";
  } else if (number) {
    ignored.result = fmt::format("station {} is not on this line", named);
  } else {
    ignored.result = fmt::format("the station \"{}\" is not two hex digits", spell(named));
  }
  listener.on_unanswered(std::move(ignored), number);
}

ComputerLink::Pending ComputerLink::parse(Framer::Message whole) const {
  Pending pending{.message = std::move(whole)};
  const Framer::Message& message = pending.message;
  LowestRefusal& refusals = pending.refusals;
  if (message.line_error != LineError::none) {
    const Nak code = nak_for(message.line_error);
    refusals.add(code, std::string(facts(code).cause));
  }
  const Envelope envelope =
      open_request(switches_.dialect, message.bytes, message.kind == Kind::request, refusals);
  pending.header = envelope.header;
  pending.is_damaged = message.line_error != LineError::none || refusals.is(Nak::sum_check);

  pending.request = parse_request(envelope.text, rack_.cpu_parameters, refusals);
  if (pending.header.pc != own_cpu && check_characters(pending.header.pc, refusals)) {
    refusals.add(Nak::pc_number, fmt::format("the PC number is {}: there is no network, so it must "
                                             "be FF, this unit's own CPU",
                                             pending.header.pc));
  }
  if (const auto& refusal = refusals.get()) {
    pending.hint = sum_switch_hint(switches_.dialect, envelope, *refusal);
  }
  return pending;
}

ServiceTime ComputerLink::service_time() const {
  const Request& request = pending_.request;
  if (pending_.refusals.get() || request.command->service == Duration{}) {
    return {.wait = request.wait};
  }
  const bool takes_two = request.command->space == Space::file_registers ||
                         std::ranges::any_of(spans_reached(), is_in_file_registers);
  const int turns = takes_two ? 2 : 1;
  // A stopped CPU has no scan to finish first.
  return {.scans = rack_.cpu.mode() == Mode::stop ? 0 : turns,
          .service = turns * request.command->service,
          .wait = request.wait};
}

const std::vector<Span>& ComputerLink::spans_reached() const {
  const Command& command = *pending_.request.command;
  if (command.shape != Shape::bare) return pending_.request.spans;
  const auto list = rack_.monitor_lists.find(command.space);
  return list == rack_.monitor_lists.end() ? pending_.request.spans : list->second;
}

RequestSummary ComputerLink::summary() const {
  const Command* command = pending_.request.command;
  if (command == nullptr) return {};
  RequestSummary summary{
      .command = command->name,
      .writes = command->shape == Shape::write || command->shape == Shape::scattered};
  if (command->shape == Shape::list) return summary;  // registering a list reads nothing yet
  for (const Span& span : spans_reached()) {
    if (const auto extent = span.extent()) summary.touches.push_back(*extent);
  }
  return summary;
}

void ComputerLink::check_mode() {
  const Command* command = pending_.request.command;
  const Mode mode = rack_.cpu.mode();
  if (command == nullptr || pending_.is_damaged || mode == Mode::stop) return;

  const std::vector<Span>& spans = pending_.request.spans;
  const Allowed allowed =
      !spans.empty() && is_set_values(spans.front()) && command->allowed == Allowed::in_stop
          ? Allowed::with_switch
          : command->allowed;
  if (allowed == Allowed::in_stop) {
    pending_.refusals.add(Nak::in_run,
                          fmt::format("{} needs the CPU in STOP, and it is in {}: send "
                                      "RS first",
                                      command->name, to_string(mode)));
  } else if (allowed == Allowed::with_switch && !switches_.write_in_run) {
    pending_.refusals.add(Nak::in_run,
                          fmt::format("the CPU is in {} and the write-during-RUN switch is off: "
                                      "send RS first, or set write_in_run",
                                      to_string(mode)));
  }
}

Handled ComputerLink::carry_out() {
  if (const auto code = std::exchange(forced_refusal_, std::nullopt)) {
    return tl::unexpected(Refusal{*code, std::string(facts(*code).cause)});
  }
  check_mode();
  if (const auto& refusal = pending_.refusals.get()) return tl::unexpected(*refusal);
  show_inputs();
  return pending_.request.command->handle(rack_, pending_.request);
}

Exchange ComputerLink::take_request() {
  Exchange exchange{.request = std::move(pending_.message.bytes)};
  if (!pending_.refusals.get()) {
    exchange.meaning = describe(pending_.request);
  } else if (pending_.request.command != nullptr) {
    exchange.meaning = pending_.request.command->help;
  }
  return exchange;
}

Exchange ComputerLink::discard() {
  phase_ = Phase::listening;
  return take_request();
}

Exchange ComputerLink::serve() {
  Exchange exchange = take_request();
  exchange.outcome = Outcome::served;

  const Dialect& dialect = switches_.dialect;
  Handled answer = carry_out();
  if (answer) {
    if (answer->kind == Answer::Kind::ack) exchange.reply = ack_frame(dialect, pending_.header);
    if (answer->kind == Answer::Kind::data) {
      exchange.reply = data_frame(dialect, pending_.header, answer->data);
    }
    exchange.result = std::move(answer->meaning);
  } else {
    const NakFacts& nak = facts(answer.error().code);
    rack_.buffer.light(nak.lamp);
    exchange.outcome = Outcome::refused;
    exchange.reply = nak_frame(dialect, pending_.header, nak.code);
    exchange.result = fmt::format("NAK {}: {}{}", hex(static_cast<unsigned>(nak.code), 2),
                                  answer.error().why, pending_.hint);
  }
  if (!exchange.reply.empty()) last_answer_ = answer ? LastAnswer::good : LastAnswer::refusal;
  phase_ = Phase::waiting_to_send;
  return exchange;
}

void ComputerLink::on_reply(ReplyStage stage) {
  if (stage != ReplyStage::ended) phase_ = Phase::listening;
  if (stage != ReplyStage::dropped) is_sending_ = stage == ReplyStage::started;
}

bool ComputerLink::refuse_next(unsigned code) {
  if (phase_ == Phase::waiting_for_cpu && pending_.header.station == all_stations) return false;
  const NakFacts* nak = find_nak(code);
  if (nak != nullptr) forced_refusal_ = nak->code;
  return nak != nullptr;
}

std::string ComputerLink::with_wrong_checksum(std::string reply) const {
  return spoil_sum(switches_.dialect, std::move(reply));
}

std::string ComputerLink::with_wrong_station(std::string reply) const {
  return readdress(switches_.dialect, std::move(reply), (station() + 1) % 32);
}

void ComputerLink::follow(Logger& logger) {
  BufferMemory& memory = rack_.buffer;
  if (!memory.take_request(buffer::on_demand_length)) return;
  const unsigned start = memory.get(buffer::on_demand_start);
  const unsigned length = memory.get(buffer::on_demand_length);
  const unsigned words = memory.counts_bytes() ? (length + 1) / 2 : length;
  const auto refuse = [&](std::string_view why) {
    memory.set(buffer::on_demand_error, 1);
    logger.log(Severity::warning, fmt::format("no on-demand send: {}", why));
  };
  if (memory.get(buffer::on_demand_error) != 0) {
    refuse("the error in 10CH must be cleared first");
  } else if (!on_demand_.empty()) {
    refuse("the last is still under way");
  } else if (length == 0 || start + words > BufferMemory::size_in_words) {
    refuse(
        fmt::format("{} from {:X}H are not in the buffer memory", counted(words, "word"), start));
  } else {
    for (unsigned i = 0; i < length; ++i) {
      on_demand_ += memory.counts_bytes() ? hex(memory.get_byte((2 * start) + i), 2)
                                          : hex(memory.get(start + i), 4);
    }
  }
}

Exchange ComputerLink::speak() {
  is_on_demand_sent_ = true;
  const Dialect& dialect = switches_.dialect;
  const Header header{dialect.format == 2 ? "00" : "", hex(static_cast<unsigned>(station()), 2),
                      "FE"};
  return {.reply = data_frame(dialect, header, on_demand_),
          .result = "on demand: the program sends " + counted(on_demand_.size() / 2, "byte")};
}

void ComputerLink::on_spoken() {
  on_demand_.clear();
  is_on_demand_sent_ = false;
  show_inputs();
}

void ComputerLink::restart() {
  ComputerLink fresh(switches_, rack_);
  copy_state(fresh, *this);
}

/// A forced refusal is set just before serve(), and so never has to be kept.
void ComputerLink::serialize(Archive& archive) {
  if (archive.is_loading()) {
    switches_.dialect.format = rack_.buffer.mode();
    framer_ = Framer(switches_.dialect);
  }
  archive.added("on_demand", on_demand_);
  archive.added("is_on_demand_sent", is_on_demand_sent_);
  archive("framer", framer_);
  archive("phase", phase_, Phase::listening, Phase::waiting_to_send);
  archive("is_sending", is_sending_);
  archive("last_answer", last_answer_, LastAnswer::none, LastAnswer::refusal);
  Framer::Message message = phase_ == Phase::waiting_for_cpu ? pending_.message : Framer::Message{};
  archive("request/kind", message.kind, Kind::request, Kind::hopeless_request);
  archive("request/bytes", message.bytes);
  archive("request/flaw", message.line_error, LineError::none, LineError::overrun);
  if (message.bytes.empty()) message.bytes = switches_.dialect.opener();
  if (archive.is_loading()) pending_ = parse(std::move(message));
}

unsigned ComputerLink::sequence_state() const {
  if (phase_ == Phase::waiting_for_cpu) return waiting_for_cpu;
  if (phase_ == Phase::waiting_to_send || is_sending_) return in_message_wait;
  if (!framer_.in_message()) return waiting_for_enq;
  return framer_.station_so_far() == static_cast<unsigned>(station()) ? got_own_station : got_enq;
}

void ComputerLink::show_inputs() {
  rack_.show(LinkInput::global_signal, rack_.global_signal);
  rack_.show(LinkInput::is_on_demand, !on_demand_.empty());
  rack_.cpu.memory().set_bits(area::x.bit(rack_.number_of(LinkInput::sequence_state)), 3,
                              sequence_state());
}

std::vector<Lamp> ComputerLink::lamps() const {
  const BufferMemory& buffer = rack_.buffer;
  return {{"LINK RUN", true},
          {"SD", is_sending_ || is_on_demand_sent_},
          {"RD", framer_.in_message()},
          {"CPU", true},
          {"NEU", sequence_state() == waiting_for_enq},
          {"ACK", last_answer_ == LastAnswer::good},
          {"NAK", last_answer_ == LastAnswer::refusal},
          {"C/N", buffer.is_lit(ErrorLamp::c_n)},
          {"P/S", buffer.is_lit(ErrorLamp::p_s)},
          {"PRO", buffer.is_lit(ErrorLamp::pro)},
          {"SIO", buffer.is_lit(ErrorLamp::sio)}};
}

}  // namespace ttyplc::melsec
