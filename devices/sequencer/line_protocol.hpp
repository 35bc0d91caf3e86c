#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>

#include "devices/api/endpoint.hpp"
#include "devices/sequencer/line_framer.hpp"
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
  bool writes;  ///< to the EEPROM; that takes time, and the sequence must be stopped
  tl::expected<std::string, Refusal> (*handle)(const Call& call);
};

std::span<const Command> all_commands();

/// The serial port. A line is a command and bytes in hex; the answer is OK or ERR, and CR LF.
class LineProtocol final : public Endpoint, private Session {
 public:
  LineProtocol(Memory& memory, Sequence& sequence, const SerialFormat& serial)
      : memory_(memory), sequence_(sequence), serial_(serial) {}

  [[nodiscard]] Session& session() override { return *this; }
  [[nodiscard]] SerialFormat serial() const override { return serial_; }

  void restart() { framer_.clear(); }
  void serialize(Archive& archive);

 private:
  [[nodiscard]] Framer& framer() override { return framer_; }
  [[nodiscard]] LinkSettings link_settings() const override { return {LinkProtocol::sequencer}; }
  Acceptance accept(Frame frame, bool is_connected) override;
  [[nodiscard]] std::string_view request() const override { return request_; }
  [[nodiscard]] RequestSummary summary() const override;
  Exchange serve() override { return reply_with(carry_out()); }
  std::optional<Exchange> refuse(unsigned code) override;
  Exchange discard() override { return {.request = request_}; }

  tl::expected<std::string, Refusal> carry_out();
  [[nodiscard]] Exchange reply_with(const tl::expected<std::string, Refusal>& answer) const;

  Memory& memory_;
  Sequence& sequence_;
  SerialFormat serial_;
  LineFramer framer_{Direction::to_plc};
  std::string request_;
};

}  // namespace ttyplc::sequencer
