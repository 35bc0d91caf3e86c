#pragma once

#include <optional>
#include <string>

#include "devices/melsec/protocols/handshake_link.hpp"

namespace ttyplc::melsec {

/// The link unit in bidirectional mode: either side sends ENQ, a length, data and a sum, and the
/// other answers ACK, or NAK and a code. Numbers are two bytes, the low one first.
class Bidirectional final : public HandshakeLink {
 public:
  using HandshakeLink::HandshakeLink;

  [[nodiscard]] LinkSettings link_settings() const override {
    return {LinkProtocol::bidirectional};
  }
  void push(Character character, Listener& listener) override;
  void on_idle(Listener& listener) override;
  Exchange serve() override;
  std::optional<Exchange> refuse(unsigned code) override;
  [[nodiscard]] std::string_view data_of(std::string_view reply) const override;
  [[nodiscard]] std::string with_wrong_checksum(std::string reply) const override;

  [[nodiscard]] bool has_message() const override { return owes_ack_ || send() == Send::wanted; }
  Exchange take_message() override;
  void on_sent() override;

  void follow(Instant now, Logger& logger) override;
  void serialize(Archive& archive) override;

 private:
  struct Objection {
    unsigned code;
    std::string why;
  };

  [[nodiscard]] std::string why_unfinished() const override;
  void on_bad_length() override;
  void on_read() override { owes_ack_ = true; }

  [[nodiscard]] std::size_t sum_width() const;
  [[nodiscard]] std::size_t data_size(std::string_view message) const;
  [[nodiscard]] bool is_whole(std::string_view message) const;
  [[nodiscard]] std::optional<Objection> objection_to(std::string_view message) const;
  bool resolve_collision();
  Exchange reply_with(const Objection& objection);
  void take_answer(unsigned code, Listener& listener);
  void finish_send(unsigned error);

  LineError line_error_ = LineError::none;
  bool owes_ack_ = false;
  bool has_collided_ = false;  ///< the host's message began before the unit's own was answered
  Instant now_;
  Instant sent_at_;
  Instant heard_at_;
};

/// A message's sum, as the wire has it.
std::string binary_sum(std::string_view length_and_data);

}  // namespace ttyplc::melsec
