#include "devices/melsec/protocols/protocol.hpp"

#include <algorithm>

#include "base/notation.hpp"
#include "base/text.hpp"
#include "devices/melsec/memory/devices.hpp"
#include "devices/melsec/protocols/bidirectional.hpp"
#include "devices/melsec/protocols/commands.hpp"
#include "devices/melsec/protocols/dissector.hpp"
#include "devices/melsec/protocols/frame.hpp"
#include "devices/melsec/protocols/reply_framer.hpp"
#include "devices/melsec/protocols/request_framer.hpp"

namespace ttyplc::melsec {
namespace {

using Values = Protocol::Values;
using Progress = Protocol::Progress;

constexpr std::size_t longest_reply = 512;

/// A host's requests to one station.
class Conversation {
 public:
  Conversation(const Settings& settings, Cable& cable)
      : dialect_(Dialect::from(settings)),
        header_(Header::of(dialect_, settings.get<int>("station"), own_cpu)),
        cable_(cable) {}

  Result<Values> read(const Command& command, Device first, unsigned count) {
    const auto data = ask(command, first, count, "");
    if (!data) return tl::unexpected(data.error());
    const std::size_t width = width_of(command.unit);
    Values values;
    for (std::size_t at = 0; at < data->size(); at += width) {
      const auto value = parse_digits(data->substr(at, width), 16);
      if (value && (*value <= 1 || !first.is_bit()))
        values.push_back(static_cast<std::uint16_t>(*value));
    }
    if (values.size() != count || data->size() != count * width) {
      return failure("the reply's data is not {}: {}", counted(count, to_string(command.unit)),
                     spell(*data));
    }
    cable_.send(ack_frame(dialect_, header_));
    return values;
  }

  Result<void> write(const Command& command, Device first, std::span<const std::uint16_t> values) {
    const auto count = static_cast<unsigned>(values.size());
    const auto data = ask(command, first, count, encode_values(command.unit, values));
    if (!data) return tl::unexpected(data.error());
    if (!data->empty()) return failure("a write was answered with data: {}", spell(*data));
    return {};
  }

  /// A whole reply, or as much of one as comes.
  Received receive() {
    ReplyFramer framer(dialect_);
    return receive_frame(cable_, framer);
  }

  /// Fails for a missing reply, an unfinished one, or a NAK. It does not check the station.
  [[nodiscard]] Result<void> check(const Received& received) const {
    const std::string_view reply = received.bytes;
    if (reply.empty()) {
      return failure(
          "no reply. Do the station, the format and the serial setting match the PLC's?");
    }
    if (!received.is_whole) {
      return failure("the reply is not a whole frame of format {} with the sum check {}: {}",
                     dialect_.format, dialect_.sum_check ? "on" : "off", spell(reply));
    }
    const bool is_nn = dialect_.format == 3 && text_of(reply).starts_with("NN");
    if (reply.front() != ascii::nak && !is_nn) return {};
    const std::string_view code = text_of(reply).substr(is_nn ? 2 : 0, 2);
    const NakFacts* nak = find_nak(parse_digits(code, 16).value_or(0xFF));
    if (nak == nullptr) return failure("NAK {}", spell(code));
    return failure("NAK {} ({}): {}", code, nak->name, nak->cause);
  }

  /// For a typed request. The reply must be an ACK or data, and must repeat the request's header.
  [[nodiscard]] Result<void> check_answers(std::string_view request, std::string_view reply) const {
    const std::size_t opener = request.rfind(dialect_.opener());
    const std::string_view address = opener == std::string_view::npos
                                         ? reply.substr(1, dialect_.header_width())
                                         : request.substr(opener + 1, dialect_.header_width());
    const Header header{.station = std::string(address)};
    // The user may have typed a frame for another sum check setting than the options say.
    Dialect other = dialect_;
    other.sum_check = !other.sum_check;
    if (data_in(reply, dialect_, header) || data_in(reply, other, header)) return {};
    return wrong_reply(reply);
  }

 private:
  static tl::unexpected<std::string> wrong_reply(std::string_view reply) {
    return failure("the reply has a wrong sum or is for another station: {}", spell(reply));
  }

  /// Empty for an ACK. Nothing if the reply is not a good frame with this header.
  [[nodiscard]] std::optional<std::string> data_in(std::string_view reply, Dialect dialect,
                                                   const Header& header) const {
    if (reply == ack_frame(dialect, header)) return "";
    // GG is not hex, so it cannot be data. The host therefore accepts a reply with it or without.
    std::string_view text = text_of(reply);
    dialect.format3_gg = text.starts_with("GG");
    if (dialect.format3_gg) text.remove_prefix(2);
    if (reply != data_frame(dialect, header, text)) return std::nullopt;
    return std::string(text);
  }

  /// The reply's data, which is empty for an ACK.
  Result<std::string> ask(const Command& command, Device first, unsigned count,
                          std::string_view data) {
    cable_.send(
        request_frame(dialect_, header_,
                      fmt::format("{}0{}{}{}", command.name, first.field(), hex(count, 2), data)));
    const Received received = receive();
    const std::string& reply = received.bytes;
    if (const auto good = check(received); !good) return tl::unexpected(good.error());
    if (const auto text = data_in(reply, dialect_, header_)) return *text;
    return wrong_reply(reply);
  }

  /// From after the header to the ETX.
  [[nodiscard]] std::string_view text_of(std::string_view reply) const {
    reply = reply.substr(0, reply.find(ascii::etx));
    return reply.substr(std::min(reply.size(), 1 + dialect_.header_width()));
  }

  Dialect dialect_;
  Header header_;
  Cable& cable_;
};

Progress read_devices(Conversation conversation, Device first, unsigned count) {
  const Command& command = *find_command(first.is_bit() ? "BR" : "WR");
  Progress progress;
  for (unsigned done = 0; done < count; done += command.limit) {
    const auto part =
        conversation.read(command, first + done, std::min(command.limit, count - done));
    if (!part) return {progress.values, part.error()};
    progress.values.insert(progress.values.end(), part->begin(), part->end());
  }
  return progress;
}

Progress write_devices(Conversation conversation, Device first, const Values& values) {
  const Command& command = *find_command(first.is_bit() ? "BW" : "WW");
  for (unsigned done = 0; done < values.size(); done += command.limit) {
    const std::size_t size = std::min<std::size_t>(command.limit, values.size() - done);
    const auto written =
        conversation.write(command, first + done, std::span(values).subspan(done, size));
    if (!written) return {{values.begin(), values.begin() + done}, written.error()};
  }
  return {values};
}

/// A host cannot know where a program's message ends, so this reads until the cable is silent.
Protocol::Response listen(Cable& cable) {
  std::string bytes;
  while (bytes.size() < longest_reply) {
    const auto byte = cable.receive();
    if (!byte) break;
    bytes += *byte;
  }
  return {bytes.empty() ? std::vector<std::string>{} : std::vector{bytes}};
}

class ComputerLinkProtocol final : public Protocol {
 public:
  explicit ComputerLinkProtocol(const CpuProfile& cpu) : cpu_(cpu) {}

  [[nodiscard]] std::string_view name() const override { return "computer link"; }

  [[nodiscard]] HostAdvice advise(const Settings& settings, int station) const override {
    const Dialect dialect = Dialect::from(settings);
    if (dialect.is_bidirectional())
      return {"bidirectional", {"--format bidirectional"}, "<ENQ><01><00>OK<SUM16>", false};
    if (!dialect.is_dedicated()) return no_protocol_advice();

    const Header header = Header::of(dialect, station, own_cpu);
    HostAdvice advice{fmt::format("format {}, sum check {}, station {}", dialect.format,
                                  dialect.sum_check ? "on" : "off", header.station)};
    if (dialect.format != Dialect{}.format)
      advice.options.push_back(fmt::format("--format {}", dialect.format));
    if (!dialect.sum_check) advice.options.emplace_back("--no-sum");
    advice.sample_frame =
        fmt::format("{}{}WR0D011004{}{}{}", spell(std::string(1, dialect.opener())), header.text(),
                    dialect.format == 3 ? "<ETX>" : "", dialect.sum_check ? "<SUM>" : "",
                    spell(dialect.terminator()));
    return advice;
  }

  [[nodiscard]] std::unique_ptr<Framer> make_framer(const Settings& settings,
                                                    Direction direction) const override {
    const Dialect dialect = Dialect::from(settings);
    if (!dialect.is_dedicated()) return nullptr;
    if (direction == Direction::to_plc) return std::make_unique<RequestFramer>(dialect);
    return std::make_unique<ReplyFramer>(dialect);
  }
  [[nodiscard]] bool claims(std::string_view text) const override {
    return text.starts_with('<') || parse_address(cpu_, text).has_value();
  }

  [[nodiscard]] Result<Cells> reach(const Settings& settings, std::string_view address,
                                    unsigned count) const override {
    if (!Dialect::from(settings).is_dedicated())
      return failure("only formats 1 to 4 have commands to read and write. Use send");
    const auto device = parse_device(cpu_, address);
    if (!device) return tl::unexpected(device.error());
    const Device first = *device;
    return check_span(first, count, cpu_.r.count).map([&] {
      return Cells{
          .are_bits = first.is_bit(),
          .name =
              [=](unsigned offset, std::optional<unsigned> bit) {
                return TypedAddress{first + offset, bit}.name();
              },
          .read = [=](Cable& cable) { return read_devices({settings, cable}, first, count); },
          .write =
              [=](Cable& cable, const Values& values) {
                return write_devices({settings, cable}, first, values);
              }};
    });
  }

  [[nodiscard]] Result<std::string> bytes_of(std::string_view spelled_frame) const override {
    const Checksum sum{"SUM", [](std::string_view so_far) {
                         const std::size_t opener = so_far.find_last_of("\x02\x05");
                         return sum_of(so_far.substr(opener + 1));  // npos + 1 is 0
                       }};
    // A binary length may be 05 too, so this one starts at the first ENQ.
    const Checksum sum16{"SUM16", [](std::string_view so_far) {
                           return binary_sum(so_far.substr(so_far.find(ascii::enq) + 1));
                         }};
    const bool is_binary = upper(spelled_frame).find("<SUM16>") != std::string::npos;
    return unspell(spelled_frame, is_binary ? sum16 : sum);
  }

  [[nodiscard]] Dissection dissect(const Settings& settings, std::string_view request,
                                   std::string_view reply) const override {
    return melsec::dissect(cpu_, Dialect::from(settings), request, reply);
  }

  [[nodiscard]] std::vector<std::string> command_names() const override {
    return names_of(all_commands());
  }

  [[nodiscard]] std::string damaged_request_code() const override {
    return hex(static_cast<unsigned>(Nak::sum_check), 2);
  }

  [[nodiscard]] std::vector<std::string> error_codes() const override {
    std::vector<std::string> codes;
    for (const NakFacts& nak : all_naks()) codes.push_back(hex(static_cast<unsigned>(nak.code), 2));
    codes.insert(codes.end(), {"80", "81", "83", "84"});  // of the bidirectional mode
    return codes;
  }

  [[nodiscard]] Result<Sending> send(const Settings& settings,
                                     std::string_view spelled_frame) const override {
    return bytes_of(spelled_frame).map([&](const std::string& frame) -> Sending {
      return [=](Cable& cable) {
        if (!Dialect::from(settings).is_dedicated()) {
          cable.send_expecting_copy(frame);  // a program may send back what it has received
          return listen(cable);
        }
        cable.send(frame);
        Conversation conversation(settings, cable);
        const Received reply = conversation.receive();
        const auto good = conversation.check(reply).and_then(
            [&] { return conversation.check_answers(frame, reply.bytes); });
        return Response{reply.bytes.empty() ? std::vector<std::string>{} : std::vector{reply.bytes},
                        good ? "" : good.error()};
      };
    });
  }

 private:
  const CpuProfile& cpu_;
};

}  // namespace

std::shared_ptr<const Protocol> make_protocol(const CpuProfile& cpu) {
  return std::make_shared<ComputerLinkProtocol>(cpu);
}

}  // namespace ttyplc::melsec
