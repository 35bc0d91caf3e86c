#include "devices/sequencer/line_protocol.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "base/notation.hpp"
#include "base/text.hpp"
#include "devices/api/logic_kit.hpp"

namespace ttyplc::sequencer {
namespace {

using Handled = tl::expected<std::string, Refusal>;

constexpr Duration byte_write_time = 4ms;
constexpr std::array<std::string_view, 6> error_words{"COMMAND", "OPERAND", "RUNNING",
                                                      "FULL",    "EMPTY",   "DAMAGED"};

template <class... Args>
Handled reject(Error code, fmt::format_string<Args...> why, Args&&... args) {
  return tl::unexpected(Refusal{code, fmt::format(why, std::forward<Args>(args)...)});
}

Handled refuse_as_full() {
  return reject(Error::full, "the EEPROM holds {} steps", Eeprom::max_steps);
}

Handled read_state(const Call& call) {
  const Memory& memory = call.memory;
  return fmt::format("{} STEP={} CYCLES={} IN={:02X} OUT={:02X} ANALOG={}",
                     call.sequence.state_name(), memory.get(step_number), memory.get(cycle_count),
                     low_byte(memory.get(inputs)), low_byte(memory.get(outputs)),
                     std::min<unsigned>(memory.get(analog_input), 255));
}

Handled start(const Call& call) {
  if (Eeprom(call.memory).count() == 0) return reject(Error::empty, "there are no steps");
  call.sequence.start();
  return "";
}

Handled stop(const Call& call) {
  call.sequence.stop();
  return "";
}

Handled read(const Call& call) {
  const unsigned first = call.bytes[0];
  const unsigned count = call.bytes[1];
  if (count == 0 || count > max_bytes_at_once || first + count > eeprom_size)
    return reject(Error::operand, "READ takes 01 to 20 bytes, in hex, that end by address FF");
  std::string text;
  for (unsigned i = 0; i < count; ++i) text += hex(Eeprom(call.memory).get(first + i), 2);
  return text;
}

/// Nothing is written unless all of it can be.
Handled write_from(unsigned first, std::span<const unsigned> bytes, const Call& call) {
  if (first + bytes.size() > eeprom_size)
    return reject(Error::operand, "that runs past address FF");
  for (unsigned i = 0; i < bytes.size(); ++i) {
    const unsigned at = first + i;
    if (at == Eeprom::count_byte && bytes[i] > Eeprom::max_steps) return refuse_as_full();
    const bool is_kind =
        at >= Eeprom::first_step_byte && (at - Eeprom::first_step_byte) % Step::size == 4;
    if (is_kind && bytes[i] >= Step::kind_count)
      return reject(Error::operand, "a step's last byte is 00 to 06, not {:02X}", bytes[i]);
  }
  call.sequence.stop();  // a step that has timed out cannot be resumed once the steps have changed
  for (const unsigned byte : bytes) Eeprom(call.memory).set(first++, byte);
  return "";
}

Handled write(const Call& call) {
  return write_from(call.bytes[0], std::span(call.bytes).subspan(1), call);
}

Handled add(const Call& call) {
  const Eeprom eeprom(call.memory);
  if (eeprom.is_full()) return refuse_as_full();
  return write_from(Eeprom::byte_of(eeprom.count()), call.bytes, call).map([&](const std::string&) {
    eeprom.set(Eeprom::count_byte, eeprom.count() + 1);
    return std::to_string(eeprom.count());
  });
}

Handled clear(const Call& call) { return write_from(Eeprom::count_byte, std::array{0U}, call); }

// clang-format off
constexpr std::array<Command, 7> commands{{
  {"STATE", "read the state",     0, 0,                      false, read_state},
  {"START", "start",              0, 0,                      false, start},
  {"STOP",  "stop",               0, 0,                      false, stop},
  {"READ",  "read the EEPROM",    2, 2,                      false, read},
  {"WRITE", "write the EEPROM",   2, 1 + max_bytes_at_once, true,  write},
  {"ADD",   "add a step",         Step::size, Step::size,    true,  add},
  {"CLEAR", "forget every step",  0, 0,                      true,  clear},
}};
// clang-format on

/// A line's command and operands, as far as they are valid.
struct Parsed {
  std::string word;
  const Command* command = nullptr;
  std::optional<std::vector<unsigned>> bytes = std::vector<unsigned>();

  explicit Parsed(std::string_view line) {
    for (const std::string& each : words_of(upper(line), "\r\n")) {
      if (word.empty()) {
        word = each;
        continue;
      }
      for (std::size_t at = 0; at < each.size() && bytes; at += 2) {
        const auto byte = parse_digits(each.substr(at, 2), 16);
        byte&& each.size() % 2 == 0 ? bytes->push_back(*byte) : bytes.reset();
      }
    }
    command = find_named(commands, word);
  }

  [[nodiscard]] std::vector<unsigned> operands() const {
    return bytes.value_or(std::vector<unsigned>());
  }
};

}  // namespace

std::span<const Command> all_commands() { return commands; }

Session::Acceptance LineProtocol::accept(Frame frame, bool /*is_connected*/) {
  request_ = std::move(frame.bytes);
  const Parsed line(request_);
  const bool writes = line.command != nullptr && line.command->writes;
  const auto written = std::max(static_cast<int>(line.operands().size()), 1);
  return ServiceTime{.scans = 1, .service = writes ? written * byte_write_time : 0ms};
}

RequestSummary LineProtocol::summary() const {
  const Parsed line(request());
  if (line.command == nullptr) return {};
  RequestSummary summary{.command = line.command->name, .writes = line.command->writes};
  const std::vector<unsigned> bytes = line.operands();
  const auto touch = [&](unsigned first, std::size_t count) {
    const auto size = static_cast<unsigned>(std::min<std::size_t>(count, eeprom_size - first));
    summary.touches.push_back(Extent::of(eeprom + first, size));
  };
  if (summary.command == "STATE") {
    summary.touches = {Extent::between(inputs, keys), Extent::between(outputs, display)};
  } else if (summary.command == "ADD" || summary.command == "CLEAR") {
    touch(Eeprom::count_byte, 1);
    const Eeprom steps(memory_);
    if (summary.command == "ADD" && !steps.is_full())
      touch(Eeprom::byte_of(steps.count()), Step::size);
  } else if (bytes.size() >= 2) {
    touch(bytes[0], summary.writes ? bytes.size() - 1 : bytes[1]);
  }
  return summary;
}

Handled LineProtocol::carry_out() {
  if (framer_.is_damaged())
    return reject(Error::damaged, "a character arrived damaged, or there were over {}",
                  LineFramer::longest_line);
  const Parsed line(request());
  if (line.command == nullptr) {
    return reject(Error::command, "no command is called \"{}\". There is {}", spell(line.word),
                  one_of(names_of(commands)));
  }
  const Command& command = *line.command;
  const std::size_t count = line.operands().size();
  if (!line.bytes || count < command.min_bytes || count > command.max_bytes) {
    return reject(
        Error::operand, "{} takes {}{}, each as two hex digits", command.name,
        command.min_bytes == command.max_bytes ? "" : fmt::format("{} to ", command.min_bytes),
        counted(command.max_bytes, "byte"));
  }
  if (command.writes && sequence_.is_running())
    return reject(Error::busy, "the steps cannot change while it runs: send STOP first");
  return command.handle({memory_, sequence_, line.operands()});
}

Exchange LineProtocol::reply_with(const Handled& answer) const {
  const Command* command = Parsed(request()).command;
  Exchange exchange{.outcome = Outcome::served,
                    .request = std::string(request()),
                    .meaning = command == nullptr ? "" : std::string(command->help),
                    .result = "done"};
  if (answer) {
    exchange.reply = fmt::format("OK{}{}\r\n", answer->empty() ? "" : " ", *answer);
  } else {
    const unsigned code = code_of(answer.error().code);
    exchange.outcome = Outcome::refused;
    exchange.reply = fmt::format("ERR {:02} {}\r\n", code, error_words.at(code - 1));
    exchange.result = fmt::format("ERR {:02}: {}", code, answer.error().why);
  }
  return exchange;
}

std::optional<Exchange> LineProtocol::refuse(unsigned code) {
  if (code < 1 || code > error_words.size()) return std::nullopt;
  return reply_with(reject(static_cast<Error>(code), "refused"));
}

void LineProtocol::serialize(Archive& archive) {
  framer_.serialize(archive);
  archive("message", request_);
}

}  // namespace ttyplc::sequencer
