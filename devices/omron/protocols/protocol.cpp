#include "devices/omron/protocols/protocol.hpp"

#include <algorithm>

#include "base/notation.hpp"
#include "base/text.hpp"
#include "devices/omron/protocols/commands.hpp"
#include "devices/omron/protocols/dissector.hpp"
#include "devices/omron/protocols/frame.hpp"
#include "devices/omron/protocols/host_link_framer.hpp"

namespace ttyplc::omron {
namespace {

using Progress = Protocol::Progress;
using Response = Protocol::Response;
using Values = Protocol::Values;

constexpr std::size_t max_reply_frames = 256;  // all of DM takes 215

/// A frame's header and text.
std::string_view after_address(std::string_view body) {
  return body.substr(std::min(body.size(), address_width));
}

/// The replies to TS, and to the change to PROGRAM mode, are the same bytes as the commands.
bool is_own_reply(std::string_view frame) {
  const std::string_view text = after_address(frame);
  return text.starts_with("TS") || text.starts_with("SC00");
}

/// What is wrong with the first frame of a reply, or what it says is wrong. Empty if nothing is.
std::string failure_in(std::string_view reply, std::string_view request) {
  const std::string_view body = FrameParts(reply).body;
  if (!body.starts_with('@') || body.size() < address_width) {
    return "the PLC was in the middle of a long reply, and did not run this. Send it again";
  }
  // A typed frame may have bytes before its @, or be a later frame that has none.
  request.remove_prefix(std::min(request.find('@'), request.size()));
  if (node_of(request) && node_of(request) != node_of(body))
    return "the reply is from another node: " + spell(reply);
  const std::string_view text = after_address(body);
  if (text == "IC") return "IC: the PLC has no such command";
  if (!text.starts_with(after_address(request).substr(0, header_width)))
    return "the reply is to another command: " + spell(reply);

  const Command* command = find_command(text);
  if (command != nullptr && command->is_echo()) {
    return request.empty() || request.starts_with(reply)
               ? ""
               : "the reply to TS is not a copy of the command: " + spell(reply);
  }
  const std::string_view rest =
      text.substr(std::min(text.size(), command == nullptr ? 2 : command->header.size()));
  const std::string_view code = rest.substr(0, 2);
  if (code == "00") {
    const bool is_write = command != nullptr && command->handle == write_area;
    return is_write && rest != code ? "a write was answered with data: " + spell(reply) : "";
  }
  const EndCodeFacts* facts = find_end_code(parse_digits(code, 16).value_or(0));
  return fmt::format("end code {}{}{}", spell(code), facts == nullptr ? "" : ": ",
                     facts == nullptr ? "" : facts->cause);
}

/// Sends each frame when the PLC asks for it, and collects every frame of the reply.
Response converse(Cable& cable, const std::vector<std::string>& command) {
  HostLinkFramer framer;
  std::string reply = "\r";
  for (auto frame = command.begin(); frame != command.end() && reply == "\r"; ++frame) {
    if (frame == command.begin() && is_own_reply(*frame)) {
      cable.send_expecting_copy(*frame);
    } else {
      cable.send(*frame);
    }
    reply = receive_frame(cable, framer).bytes;
  }
  if (reply == "\r") return {{reply}};

  Response response;
  while (!reply.empty() && response.frames.size() < max_reply_frames) {
    response.frames.push_back(reply);
    if (!reply.ends_with(ascii::cr) || FrameParts(reply).fcs != fcs_of(FrameParts(reply).body)) {
      return {response.frames, "the reply is damaged: " + spell(reply)};
    }
    if (FrameParts(reply).is_last)
      return {response.frames, failure_in(response.frames.front(), command.front())};
    cable.send("\r");
    reply = receive_frame(cable, framer).bytes;
  }
  response.failure = response.frames.empty()
                         ? "no reply. Do the node and the serial setting match the PLC's?"
                         : "the reply never ended";
  return response;
}

const Command& command_for(const Area* area, Handler* handler) {
  return *std::ranges::find_if(all_commands(), [&](const Command& each) {
    return each.area == area->kind && each.handle == handler;
  });
}

/// The text of the reply, after its end code.
Result<std::string> ask(Cable& cable, int node, const Command& command, const std::string& fixed,
                        std::string_view data) {
  const std::string head = fmt::format("@{:02}{}", node, command.header);
  // The PLC refuses a later frame with two characters of data or fewer.
  const Response response = converse(cable, split_into_frames(head + fixed, data, command.item, 3));
  if (!response.failure.empty()) return tl::unexpected(response.failure);
  std::string text;
  for (const std::string& frame : response.frames) text += FrameParts(frame).body;
  if (!text.starts_with(head + "00"))
    return failure("the reply is to another command: {}", spell(response.frames.front()));
  return text.substr(head.size() + 2);
}

Progress read_cells(Cable& cable, int node, Place first, unsigned count) {
  const Command& command = command_for(first.area, read_area);
  const auto text = ask(cable, node, command, fmt::format("{:04}{:04}", first.number, count), "");
  if (!text) return {.failure = text.error()};
  Values values;
  for (std::size_t at = 0; at < text->size(); at += command.reply_item) {
    const auto value = parse_digits(text->substr(at, command.reply_item), 16);
    if (value && (*value <= 1 || !first.area->holds_flags()))
      values.push_back(static_cast<std::uint16_t>(*value));
  }
  if (values.size() == count && text->size() == count * command.reply_item) return {values};
  return {.failure = fmt::format("the reply does not hold {}", counted(count, "value"))};
}

Progress write_cells(Cable& cable, int node, Place first, const Values& values) {
  const Command& command = command_for(first.area, write_area);
  std::string data;
  for (const std::uint16_t value : values) data += hex(value, command.item);
  const auto text = ask(cable, node, command, fmt::format("{:04}", first.number), data);
  return text ? Progress{values} : Progress{.failure = text.error()};
}

std::vector<std::string> cut_after_each_cr(std::string_view bytes) {
  std::vector<std::string> frames;
  while (!bytes.empty()) {
    const std::size_t end = std::min(
        bytes.find_first_not_of(ascii::lf, std::min(bytes.find(ascii::cr), bytes.size()) + 1),
        bytes.size());
    frames.emplace_back(bytes.substr(0, end));
    bytes.remove_prefix(end);
  }
  return frames;
}

class HostLinkProtocol final : public Protocol {
 public:
  explicit HostLinkProtocol(const CpuProfile& cpu) : cpu_(cpu) {}

  [[nodiscard]] std::string_view name() const override { return "Host Link"; }

  [[nodiscard]] HostAdvice advise(const Settings& /*settings*/, int node) const override {
    return {.summary = fmt::format("Host Link, node {:02}", node),
            .sample_frame = fmt::format("@{:02}RD01000004<FCS>*<CR>", node)};
  }

  [[nodiscard]] std::unique_ptr<Framer> make_framer(const Settings& /*settings*/,
                                                    Direction /*direction*/) const override {
    return std::make_unique<HostLinkFramer>();
  }
  [[nodiscard]] bool claims(std::string_view text) const override {
    return text.starts_with('@') || looks_like_address(text);
  }

  [[nodiscard]] Result<Cells> reach(const Settings& settings, std::string_view address,
                                    unsigned count) const override {
    const auto place = parse_place(cpu_, address);
    if (!place) return tl::unexpected(place.error());
    const Place first = *place;
    const Area* area = first.area;
    if (first.number + count > area->count) {
      return failure("that reaches {}, and the last is {}", area->label(first.number + count - 1),
                     area->label(area->count - 1));
    }
    const int node = settings.get<int>("station");
    return Cells{
        .are_bits = area->holds_flags(),
        .name =
            [=](unsigned offset, std::optional<unsigned> bit) {
              return area->label(first.number + offset, bit);
            },
        .read = [=](Cable& cable) { return read_cells(cable, node, first, count); },
        .write = [=](Cable& cable,
                     const Values& values) { return write_cells(cable, node, first, values); }};
  }

  [[nodiscard]] Result<std::string> bytes_of(std::string_view spelled_frame) const override {
    const Checksum fcs{"FCS", [](std::string_view so_far) {
                         return fcs_of(so_far.substr(so_far.find_last_of("\r\n") + 1));
                       }};
    return unspell(spelled_frame, fcs);
  }

  [[nodiscard]] Dissection dissect(const Settings& /*settings*/, std::string_view request,
                                   std::string_view reply) const override {
    return omron::dissect(cpu_, request, reply);
  }

  [[nodiscard]] std::vector<std::string> command_names() const override {
    std::vector<std::string> names;
    for (const Command& command : all_commands()) names.emplace_back(command.header);
    return names;
  }

  [[nodiscard]] std::string damaged_request_code() const override {
    return hex(static_cast<unsigned>(EndCode::fcs), 2);
  }

  [[nodiscard]] std::vector<std::string> error_codes() const override {
    std::vector<std::string> codes;
    for (const EndCodeFacts& each : all_end_codes())
      codes.push_back(hex(static_cast<unsigned>(each.code), 2));
    return codes;
  }

  [[nodiscard]] Result<Sending> send(const Settings& /*settings*/,
                                     std::string_view spelled_frame) const override {
    return bytes_of(spelled_frame).map([](const std::string& bytes) -> Sending {
      return [frames = cut_after_each_cr(bytes)](Cable& cable) { return converse(cable, frames); };
    });
  }

 private:
  const CpuProfile& cpu_;
};

}  // namespace

std::shared_ptr<const Protocol> make_protocol(const CpuProfile& cpu) {
  return std::make_shared<HostLinkProtocol>(cpu);
}

}  // namespace ttyplc::omron
