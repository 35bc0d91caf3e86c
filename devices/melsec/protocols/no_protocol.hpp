#pragma once

#include <deque>
#include <string>

#include "devices/melsec/protocols/handshake_link.hpp"

namespace ttyplc::melsec {

/// The link unit in no-protocol mode: raw bytes, cut into messages by an end code or a length.
class NoProtocol final : public HandshakeLink {
 public:
  using HandshakeLink::HandshakeLink;

  void push(Character character, Listener& listener) override;
  Exchange serve() override;
  [[nodiscard]] FlowControl stops_host() const;

  [[nodiscard]] bool has_message() const override;
  Exchange take_message() override;
  void on_sent() override;

  void follow(Instant now, Logger& logger) override;
  [[nodiscard]] bool awaits_program() const override {
    return HandshakeLink::awaits_program() || !waiting_.empty();
  }
  void serialize(Archive& archive) override;

 private:
  [[nodiscard]] std::string why_unfinished() const override;
  [[nodiscard]] std::string end_code() const;
  [[nodiscard]] std::size_t longest_message() const;
  /// How many bytes wait for the program to finish with earlier ones.
  [[nodiscard]] std::size_t backlog() const;
  [[nodiscard]] bool is_nearly_full() const;

  [[nodiscard]] bool uses_pause_codes() const;
  [[nodiscard]] bool uses_wrapping_codes() const;
  bool obey_flow_code(char byte, Listener& listener);

  std::deque<std::string> waiting_;
  bool is_paused_ = false;        ///< by the host's DC3
  bool has_paused_host_ = false;  ///< by the unit's own DC3
  bool is_inside_wrapping_ = false;
};

}  // namespace ttyplc::melsec
