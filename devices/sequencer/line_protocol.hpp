#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>

#include "devices/api/stream_unit.hpp"
#include "devices/sequencer/sequence.hpp"

namespace ttyplc::sequencer {

inline constexpr unsigned max_bytes_at_once = 32;

/// Numbered as after ERR.
enum class Error : std::uint8_t { command = 1, operand, busy, full, empty, damaged };

struct Refusal {
  Error code;
  std::string why;
};

/// What a command works on, and its operands as bytes.
struct Call {
  Memory& memory;
  Sequence& sequence;
  std::vector<unsigned> bytes;
};

/// One row of the command table.
struct Command {
  std::string_view name;
  std::string_view help;
  std::size_t min_bytes;
  std::size_t max_bytes;
  bool writes;  ///< to the EEPROM, which takes time and needs it stopped
  tl::expected<std::string, Refusal> (*handle)(const Call& call);
};

std::span<const Command> all_commands();

/// The serial port. A line is a command and bytes in hex; the answer is OK or ERR, and CR LF.
class LineProtocol final : public StreamUnit {
 public:
  LineProtocol(Memory& memory, Sequence& sequence, const SerialFormat& serial)
      : memory_(memory), sequence_(sequence), serial_(serial) {}

  [[nodiscard]] SerialFormat serial() const override { return serial_; }
  void receive(Character character, Listener& listener) override;
  [[nodiscard]] RequestSummary summary() const override;
  Exchange serve() override;
  bool refuse_next(unsigned code) override;

  void restart() { forget_held(); }
  void serialize(Archive& archive);

 private:
  [[nodiscard]] std::string why_unfinished() const override {
    return "the line never ended: it needs <CR> or <LF>";
  }
  tl::expected<std::string, Refusal> carry_out();

  Memory& memory_;
  Sequence& sequence_;
  SerialFormat serial_;
  bool is_damaged_ = false;
  std::optional<Error> forced_refusal_;  ///< set just before serve()
};

}  // namespace ttyplc::sequencer
