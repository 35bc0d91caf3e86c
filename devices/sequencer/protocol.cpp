#include "devices/sequencer/protocol.hpp"

#include <algorithm>

#include "base/notation.hpp"
#include "base/text.hpp"
#include "devices/api/logic_kit.hpp"
#include "devices/sequencer/line_protocol.hpp"

namespace ttyplc::sequencer {
namespace {

using Values = Protocol::Values;
using Progress = Protocol::Progress;

Protocol::Response ask(Cable& cable, std::string_view line) {
  cable.send(line);
  LineFramer framer(Direction::to_host);
  const std::string reply = receive_frame(cable, framer).bytes;
  if (reply.empty()) return {.failure = "no reply. Does the line end with <CR>?"};
  const bool is_good = reply.starts_with("OK") && reply.ends_with("\r\n");
  return {{reply}, is_good ? "" : "the sequencer answers " + spell(reply)};
}

Progress read_bytes(Cable& cable, unsigned first, unsigned count) {
  Progress progress;
  for (unsigned done = 0; done < count; done += max_bytes_at_once) {
    const unsigned size = std::min(max_bytes_at_once, count - done);
    const auto response = ask(cable, fmt::format("READ {:02X} {:02X}\r", first + done, size));
    if (!response.failure.empty()) return {progress.values, response.failure};
    const std::string& reply = response.frames.front();
    for (std::size_t at = 3; at < 3 + (2 * std::size_t{size}); at += 2) {
      const auto byte = parse_digits(reply.substr(std::min(at, reply.size()), 2), 16);
      if (!byte || reply.size() != (2 * std::size_t{size}) + std::string_view("OK \r\n").size())
        return {progress.values, "the reply is not that many bytes: " + spell(reply)};
      progress.values.push_back(static_cast<std::uint16_t>(*byte));
    }
  }
  return progress;
}

Progress write_bytes(Cable& cable, unsigned first, const Values& values) {
  if (std::ranges::max(values) > UINT8_MAX) return {.failure = "the EEPROM holds bytes, 0 to 255"};
  for (unsigned done = 0; done < values.size(); done += max_bytes_at_once) {
    std::string line = fmt::format("WRITE {:02X} ", first + done);
    for (std::size_t i = done; i < std::min<std::size_t>(done + max_bytes_at_once, values.size());
         ++i)
      line += hex(values[i], 2);
    if (const auto response = ask(cable, line + '\r'); !response.failure.empty())
      return {{values.begin(), values.begin() + done}, response.failure};
  }
  return {values};
}

std::vector<FrameField> fields_of(std::string_view line, std::string first, std::string rest) {
  FieldCutter cutter(line);
  cutter.front(std::min(line.find_first_of(" \r\n"), line.size()), std::move(first));
  const std::string_view more = cutter.rest();
  cutter.back(more.size() - (more.find_last_not_of("\r\n") + 1), "end");
  return std::move(cutter).finish(std::move(rest));
}

class SequencerProtocol final : public Protocol {
 public:
  [[nodiscard]] std::string_view name() const override { return "the sequencer's line protocol"; }

  [[nodiscard]] HostAdvice advise(const Settings& /*settings*/, int /*station*/) const override {
    return {.summary = "its own line protocol", .sample_frame = "STATE<CR>"};
  }

  [[nodiscard]] std::unique_ptr<Framer> make_framer(const Settings& /*settings*/,
                                                    Direction direction) const override {
    return std::make_unique<LineFramer>(direction);
  }
  [[nodiscard]] bool claims(std::string_view text) const override {
    const std::string_view word = text.substr(0, text.find_first_of(" <"));
    return find_named(all_commands(), word) != nullptr ||
           (upper(word).starts_with('E') && parse_integer(word.substr(1)));
  }

  [[nodiscard]] Result<Cells> reach(const Settings& /*settings*/, std::string_view address,
                                    unsigned count) const override {
    const auto last = locate(address, count - 1);
    if (!last) return tl::unexpected(last.error());
    if (!last->name.starts_with('E')) return failure("a host reaches only the EEPROM, E0 to E255");
    const unsigned first = last->word.index - eeprom.index - (count - 1);
    return Cells{.name =
                     [=](unsigned offset, std::optional<unsigned> bit) {
                       return fmt::format("E{}{}", first + offset,
                                          bit ? fmt::format(".{}", *bit) : "");
                     },
                 .read = [=](Cable& cable) { return read_bytes(cable, first, count); },
                 .write = [=](Cable& cable,
                              const Values& values) { return write_bytes(cable, first, values); }};
  }

  [[nodiscard]] Result<Sending> send(const Settings& /*settings*/,
                                     std::string_view spelled_frame) const override {
    return bytes_of(spelled_frame).map([](const std::string& line) -> Sending {
      return [=](Cable& cable) { return ask(cable, line); };
    });
  }

  [[nodiscard]] Result<std::string> bytes_of(std::string_view spelled_frame) const override {
    return unspell(spelled_frame, {});
  }

  [[nodiscard]] Dissection dissect(const Settings& /*settings*/, std::string_view request,
                                   std::string_view reply) const override {
    return {fields_of(request, "command", "operands"), fields_of(reply, "verdict", "data")};
  }

  [[nodiscard]] std::vector<std::string> command_names() const override {
    return names_of(all_commands());
  }

  [[nodiscard]] std::string damaged_request_code() const override {
    return hex(code_of(Error::damaged), 2);
  }

  [[nodiscard]] std::vector<std::string> error_codes() const override {
    std::vector<std::string> codes;
    for (unsigned code = 1; code <= code_of(Error::damaged); ++code) codes.push_back(hex(code, 2));
    return codes;
  }
};

}  // namespace

std::shared_ptr<const Protocol> make_protocol() { return std::make_shared<SequencerProtocol>(); }

}  // namespace ttyplc::sequencer
