#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "base/archive.hpp"
#include "devices/api/endpoint.hpp"

namespace ttyplc {

/// Holds bytes until they make a message. For protocols that have no station numbers.
class StreamFramer : public Framer {
 public:
  [[nodiscard]] bool is_in_message() const override { return !held_.empty(); }
  void on_idle(Listener& listener) override;
  void on_hang_up(Listener& listener) override;

  void clear() { held_.clear(); }
  void serialize_held(Archive& archive);

 protected:
  [[nodiscard]] const std::string& held() const { return held_; }
  void hold(char byte);
  /// The held bytes are a whole message.
  void finish_message(Listener& listener, LineError line_error = LineError::none);
  static void report(Listener& listener, Frame::Kind kind, std::string bytes, std::string remark);
  /// What the held bytes still lack, in words.
  [[nodiscard]] virtual std::string why_unfinished() const = 0;

 private:
  std::string held_;
  bool has_reported_held_ = false;
};

/// A session that passes messages between the host and the PLC's program. The program decides how
/// they are framed, and may change that at any scan, so the session is its own framer.
class StreamSession : public Session, public StreamFramer, public Sender {
 public:
  [[nodiscard]] Framer& framer() final { return *this; }
  [[nodiscard]] LinkSettings link_settings() const override { return {LinkProtocol::no_protocol}; }
  [[nodiscard]] Sender* sender() final { return this; }

  Acceptance accept(Frame frame, bool is_connected) final;
  [[nodiscard]] std::string_view request() const final { return message_; }
  [[nodiscard]] RequestSummary summary() const final { return {.is_answered = false}; }
  std::optional<Exchange> refuse(unsigned /*code*/) override { return std::nullopt; }
  Exchange discard() final { return {.request = message_}; }

 protected:
  void serialize_stream(Archive& archive);

 private:
  std::string message_;
};

enum class ByteOrder : char { low_first, high_first };
/// Packs two bytes into each word. An odd last byte is padded with 0.
std::vector<std::uint16_t> to_words(std::string_view bytes, ByteOrder order);
std::string to_bytes(std::span<const std::uint16_t> words, std::size_t count, ByteOrder order);

}  // namespace ttyplc
