#include "devices/melsec/protocols/frame.hpp"

#include <algorithm>

#include "base/notation.hpp"
#include "base/text.hpp"

namespace ttyplc::melsec {
namespace {

std::string summed(const Dialect& dialect, char first, std::string_view body) {
  return concat({{&first, 1}, body, dialect.sum_check ? sum_of(body) : "", dialect.terminator()});
}

std::string unsummed(const Dialect& dialect, char first, std::string_view body) {
  return concat({{&first, 1}, body, dialect.terminator()});
}

std::string_view take_front(std::string_view& bytes, std::size_t count) {
  const std::string_view front = bytes.substr(0, count);
  bytes.remove_prefix(front.size());
  return front;
}

std::string_view take_back(std::string_view& bytes, std::size_t count) {
  const std::string_view back = bytes.substr(bytes.size() - std::min(count, bytes.size()));
  bytes.remove_suffix(back.size());
  return back;
}

void take_terminator(std::string_view& body, LowestRefusal& refusals) {
  const auto* end =
      std::ranges::find_if(body, [](char byte) { return byte == ascii::cr || byte == ascii::lf; });
  const std::string_view ending = take_back(body, static_cast<std::size_t>(body.end() - end));
  if (ending == "\r\n") return;
  refusals.add(Nak::protocol,
               fmt::format("format 4 ends with <CR><LF>, and this ends with {}", spell(ending)));
}

void take_sum(const Dialect& dialect, std::string_view& body, LowestRefusal& refusals) {
  const std::string_view given = take_back(body, 2);
  const std::string due = sum_of(body);
  if (given == due) return;
  std::string why = fmt::format("sum check is {}, should be {}", spell(given), due);
  if (same_name(given, due)) {
    why += ", in capitals";
  } else if (given == sum_of(std::string(body) + dialect.opener())) {
    why += fmt::format(": leave the first {} out of it", spell(std::string(1, dialect.opener())));
  }
  refusals.add(Nak::sum_check, std::move(why));
}

/// Only a reply with data has a sum, just after its ETX.
std::optional<std::size_t> place_of_sum(const Dialect& dialect, std::string_view reply) {
  const std::size_t etx = reply.find(ascii::etx);
  if (etx == std::string_view::npos || reply.size() != etx + 3 + dialect.terminator().size())
    return std::nullopt;
  return etx + 1;
}

/// A missing or garbled field cannot be repeated in the reply. `otherwise` is used instead.
std::string take_header_field(std::string_view& body, std::string_view otherwise) {
  const std::string_view field = take_front(body, 2);
  const bool usable = field.size() == 2 && std::ranges::none_of(field, ascii::is_control);
  return std::string(usable ? field : otherwise);
}

}  // namespace

Dialect Dialect::from(const Settings& settings) {
  return {settings.get<int>("format"), settings.get<bool>("sum_check"),
          settings.get<bool>("format3_gg")};
}

char Dialect::opener() const { return format == 3 ? ascii::stx : ascii::enq; }

Header Header::of(const Dialect& dialect, int station, std::string_view pc) {
  return {dialect.format == 2 ? "00" : "", hex(static_cast<unsigned>(station), 2), std::string(pc)};
}

std::string sum_of(std::string_view bytes) {
  unsigned sum = 0;
  for (const char byte : bytes) sum += static_cast<unsigned char>(byte);
  return hex(sum, 2);
}

std::string request_frame(const Dialect& dialect, const Header& header, std::string_view text) {
  std::string body = header.text().append(text);
  if (dialect.format == 3) body += ascii::etx;
  return summed(dialect, dialect.opener(), body);
}

std::string data_frame(const Dialect& dialect, const Header& header, std::string_view data) {
  std::string body = header.text();
  if (dialect.format == 3 && dialect.format3_gg) body += "GG";
  body += data;
  body += ascii::etx;
  return summed(dialect, ascii::stx, body);
}

std::string ack_frame(const Dialect& dialect, const Header& header) {
  if (dialect.format == 3) return unsummed(dialect, ascii::stx, header.text() + "GG" + ascii::etx);
  return unsummed(dialect, ascii::ack, header.text());
}

std::string nak_frame(const Dialect& dialect, const Header& header, Nak code) {
  const std::string digits = hex(static_cast<unsigned>(code), 2);
  if (dialect.format == 3) {
    return unsummed(dialect, ascii::stx, header.text() + "NN" + digits + ascii::etx);
  }
  return unsummed(dialect, ascii::nak, header.text() + digits);
}

std::string_view data_in_reply(const Dialect& dialect, std::string_view reply) {
  std::string_view text = reply.substr(0, reply.find(ascii::etx));
  take_front(text, 1 + dialect.header_width());
  if (!reply.starts_with(ascii::stx) || (dialect.format == 3 && text.starts_with("NN"))) return {};
  if (dialect.format == 3 && text.starts_with("GG")) take_front(text, 2);
  return text;
}

std::string with_wrong_sum(const Dialect& dialect, std::string reply) {
  if (const auto at = place_of_sum(dialect, reply))
    reply.replace(*at, 2, sum_of(reply.substr(1, *at - 1) + '\x01'));
  return reply;
}

std::string readdress(const Dialect& dialect, std::string reply, int station) {
  if (reply.size() <= dialect.header_width()) return reply;
  reply.replace(dialect.header_width() - 3, 2, hex(static_cast<unsigned>(station), 2));
  if (const auto at = place_of_sum(dialect, reply))
    reply.replace(*at, 2, sum_of(reply.substr(1, *at - 1)));
  return reply;
}

std::string without_nuls(std::string bytes) {
  std::erase(bytes, ascii::nul);
  return bytes;
}

Envelope open_request(const Dialect& dialect, std::string_view frame, bool whole,
                      LowestRefusal& refusals) {
  std::string_view body = frame.substr(1);
  if (whole) {
    if (dialect.format == 4) take_terminator(body, refusals);
    constexpr std::size_t command_and_wait = 3;
    const std::size_t etx_width = dialect.format == 3 ? 1 : 0;
    if (body.size() < dialect.header_width() + command_and_wait + etx_width + dialect.sum_width()) {
      refusals.add(Nak::protocol,
                   fmt::format("the frame is too short for a station, a PC number, a command{}",
                               dialect.sum_check ? ", a wait and a sum" : " and a wait"));
    } else {
      if (dialect.sum_check) take_sum(dialect, body, refusals);
      take_back(body, etx_width);
    }
  }
  if (const auto* control = std::ranges::find_if(body, ascii::is_control); control != body.end()) {
    refusals.add(Nak::protocol, fmt::format("a request in format {} has no {} there",
                                            dialect.format, spell({control, 1})));
  }

  Envelope envelope;
  if (dialect.format == 2) {
    envelope.header.block = take_header_field(body, "00");
    if (!parse_digits(envelope.header.block, 16)) {
      refusals.add(Nak::protocol, "the block number is not two hex digits");
    }
  }
  envelope.header.station = take_header_field(body, "");
  envelope.header.pc = take_header_field(body, own_cpu);
  envelope.text = body;
  return envelope;
}

}  // namespace ttyplc::melsec
