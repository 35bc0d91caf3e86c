#include "devices/melsec/protocols/computer_link.hpp"

#include <algorithm>
#include <utility>

#include "base/notation.hpp"
#include "base/text.hpp"
#include "devices/melsec/protocols/request.hpp"

namespace ttyplc::melsec {
namespace {

// The sequence state, which inputs Xn4 to Xn6 show as a number.
constexpr unsigned waiting_for_enq = 1;
constexpr unsigned got_enq = 2;
constexpr unsigned got_own_station = 3;
constexpr unsigned waiting_for_cpu = 4;
constexpr unsigned in_message_wait = 5;

Nak nak_for(LineError line_error) {
  if (line_error == LineError::parity) return Nak::parity;
  return line_error == LineError::framing ? Nak::framing : Nak::overrun;
}

}  // namespace

ComputerLink::ComputerLink(const Dialect& dialect, int station, const Service& service)
    : station_(station), service_(service), unit_(service.unit()), framer_(dialect) {}

Session::Acceptance ComputerLink::accept(Frame frame, bool /*is_connected*/) {
  Parsed pending = parse(std::move(frame));
  const std::string& named = pending.header.station;
  const auto number = parse_digits(named, 16);
  const Command* command = pending.request.command;
  const bool is_global = named == all_stations && command != nullptr && command->name == "GW";
  const std::optional<Refusal>& refusal = pending.refusals.get();
  if (number == static_cast<unsigned>(station_) || (is_global && !refusal)) {
    pending_ = std::move(pending);
    phase_ = Phase::waiting_for_cpu;
    if (pending_.refusals.get()) return ServiceTime{.wait = pending_.request.wait};
    return service_.time_for(pending_.request);
  }

  Exchange ignored{.request = std::move(pending.frame.bytes)};
  if (!refusal) ignored.meaning = describe(pending.request);
  const Diagnosis& diagnosis = pending.diagnosis;
  if (diagnosis.has_other_layout) {
    ignored.result = "the unit cannot read this request" + diagnosis.text;
    return Unanswered{std::move(ignored), diagnosis.station};
  }
  if (is_global && refusal) {
    ignored.result = refusal->why + "; no station answers for FF";
  } else if (named == all_stations) {
    ignored.result = "station FF means every station, and only GW may use it";
  } else if (number) {
    ignored.result = fmt::format("station {} is not on this line", named);
  } else {
    ignored.result = fmt::format("the station \"{}\" is not two hex digits", spell(named));
  }
  ignored.result += diagnosis.text;
  return Unanswered{std::move(ignored), number};
}

ComputerLink::Parsed ComputerLink::parse(Frame frame) const {
  Parsed pending{.frame = std::move(frame)};
  const Frame& message = pending.frame;
  LowestRefusal& refusals = pending.refusals;
  if (message.line_error != LineError::none) {
    const Nak code = nak_for(message.line_error);
    refusals.add(code, std::string(facts(code).cause));
  }
  const bool has_nul = message.bytes.find(ascii::nul) != std::string::npos;
  const std::string stripped = has_nul ? without_nuls(message.bytes) : "";
  const std::string_view bytes = has_nul ? stripped : message.bytes;
  const Envelope envelope =
      open_request(dialect(), bytes, message.kind == Frame::Kind::message, refusals);
  pending.header = envelope.header;
  pending.is_damaged = message.line_error != LineError::none || refusals.is(Nak::sum_check);

  pending.request = parse_request(envelope.text, service_.rack().cpu_parameters, refusals);
  if (pending.header.pc != own_cpu && check_characters(pending.header.pc, refusals)) {
    refusals.add(Nak::pc_number, fmt::format("the PC number is {}: there is no network, so it must "
                                             "be FF, this unit's own CPU",
                                             pending.header.pc));
  }
  if (refusals.get() && message.line_error == LineError::none)
    pending.diagnosis = diagnose(dialect(), bytes, message.kind == Frame::Kind::message);
  return pending;
}

Exchange ComputerLink::take_request() {
  Exchange exchange{.request = std::move(pending_.frame.bytes)};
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
  if (auto forbidden = pending_.is_damaged ? std::nullopt : service_.check_mode(pending_.request))
    pending_.refusals.add(forbidden->code, std::move(forbidden->why));
  if (const auto& refusal = pending_.refusals.get())
    return reply_with(std::move(exchange), tl::unexpected(*refusal));

  show_inputs();  // the request may read them
  return reply_with(std::move(exchange), service_.carry_out(pending_.request));
}

std::optional<Exchange> ComputerLink::refuse(unsigned code) {
  const NakFacts* nak = find_nak(code);
  if (nak == nullptr || pending_.header.station == all_stations) return std::nullopt;
  return reply_with(take_request(), tl::unexpected(Refusal{nak->code, std::string(nak->cause)}));
}

Exchange ComputerLink::reply_with(Exchange exchange, Handled answer) {
  exchange.outcome = Outcome::served;
  if (answer) {
    if (answer->kind == Answer::Kind::ack) exchange.reply = ack_frame(dialect(), pending_.header);
    if (answer->kind == Answer::Kind::data) {
      exchange.reply = data_frame(dialect(), pending_.header, answer->data);
    }
    exchange.result = std::move(answer->meaning);
  } else {
    const NakFacts& nak = facts(answer.error().code);
    unit_.buffer.light(nak.lamp);
    exchange.outcome = Outcome::refused;
    exchange.reply = nak_frame(dialect(), pending_.header, nak.code);
    exchange.result = fmt::format("NAK {}: {}{}", hex(static_cast<unsigned>(nak.code), 2),
                                  answer.error().why, pending_.diagnosis.text);
  }
  if (!exchange.reply.empty()) last_answer_ = answer ? LastAnswer::good : LastAnswer::refusal;
  phase_ = Phase::waiting_to_send;
  return exchange;
}

void ComputerLink::on_reply(ReplyStage stage) {
  if (stage != ReplyStage::ended) phase_ = Phase::listening;
  if (stage == ReplyStage::started) is_sending_ = true;
  if (stage == ReplyStage::ended) is_sending_ = false;
}

void ComputerLink::check_on_demand(Logger& logger) {
  BufferMemory& memory = unit_.buffer;
  if (!memory.take_request(buffer::on_demand_length)) return;
  const unsigned start = memory.get(buffer::on_demand_start);
  const unsigned length = memory.get(buffer::on_demand_length);
  const unsigned words = memory.counts_bytes() ? (length + 1) / 2 : length;
  const auto reject = [&](std::string_view why) {
    memory.set(buffer::on_demand_error, 1);
    logger.log(Severity::warning, fmt::format("no on-demand send: {}", why));
  };
  if (memory.get(buffer::on_demand_error) != 0) {
    reject("the error in 10CH must be cleared first");
  } else if (!on_demand_.empty()) {
    reject("the previous one is still being sent");
  } else if (length == 0 || start + words > BufferMemory::size_in_words) {
    reject(
        fmt::format("{} from {:X}H are not in the buffer memory", counted(words, "word"), start));
  } else {
    for (unsigned i = 0; i < length; ++i) {
      on_demand_ += memory.counts_bytes() ? hex(memory.get_byte((2 * start) + i), 2)
                                          : hex(memory.get(start + i), 4);
    }
  }
}

Exchange ComputerLink::take_message() {
  is_on_demand_sent_ = true;
  const Header header = Header::of(dialect(), station_, "FE");
  return {.reply = data_frame(dialect(), header, on_demand_),
          .result = "on demand: the program sends " + counted(on_demand_.size() / 2, "byte")};
}

void ComputerLink::on_sent() {
  on_demand_.clear();
  is_on_demand_sent_ = false;
  show_inputs();
}

void ComputerLink::restart() {
  ComputerLink fresh(dialect(), station_, service_);
  copy_state(fresh, *this);
}

void ComputerLink::serialize(Archive& archive) {
  if (archive.is_loading()) framer_.set_format(unit_.buffer.mode());
  archive.added("on_demand", on_demand_);
  archive.added("is_on_demand_sent", is_on_demand_sent_);
  archive("framer", framer_);
  archive("phase", phase_, Phase::listening, Phase::waiting_to_send);
  archive("is_sending", is_sending_);
  archive("last_answer", last_answer_, LastAnswer::none, LastAnswer::refusal);
  Frame message = phase_ == Phase::waiting_for_cpu ? pending_.frame : Frame{};
  archive("request/kind", message.kind, Frame::Kind::message, Frame::Kind::cut_off);
  archive("request/bytes", message.bytes);
  archive("request/flaw", message.line_error, LineError::none, LineError::overrun);
  if (without_nuls(message.bytes).empty()) message.bytes = dialect().opener();
  if (archive.is_loading()) pending_ = parse(std::move(message));
}

unsigned ComputerLink::sequence_state() const {
  if (phase_ == Phase::waiting_for_cpu) return waiting_for_cpu;
  if (phase_ == Phase::waiting_to_send || is_sending_) return in_message_wait;
  if (!framer_.is_in_message()) return waiting_for_enq;
  return framer_.station_so_far() == static_cast<unsigned>(station_) ? got_own_station : got_enq;
}

void ComputerLink::show_inputs() {
  unit_.show(LinkInput::global_signal, unit_.global_signal);
  unit_.show(LinkInput::is_on_demand, !on_demand_.empty());
  unit_.show_bits(LinkInput::sequence_state, 3, sequence_state());
}

std::vector<Lamp> ComputerLink::lamps() const {
  const BufferMemory& buffer = unit_.buffer;
  return {{"LINK RUN", true},
          {"SD", is_sending_ || is_on_demand_sent_},
          {"RD", framer_.is_in_message()},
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
