#pragma once

#include <string>
#include <vector>

#include "devices/api/link_unit.hpp"

namespace ttyplc {

/// What protocols have in common that know no stations: bytes are held until they make a message.
class StreamUnit : public LinkUnit {
 public:
  [[nodiscard]] int station() const override { return 0; }
  [[nodiscard]] bool expects_more() const override { return !held_.empty(); }
  void on_idle(Listener& listener) override;
  void on_hang_up(Listener& listener) override;

  [[nodiscard]] std::string_view request() const override { return message_; }
  [[nodiscard]] RequestSummary summary() const override { return {.is_answered = false}; }
  Exchange discard() override { return {.request = message_}; }
  void on_reply(ReplyStage /*stage*/) override {}
  bool refuse_next(unsigned /*code*/) override { return false; }
  [[nodiscard]] std::string with_wrong_checksum(std::string reply) const override { return reply; }
  [[nodiscard]] std::string with_wrong_station(std::string reply) const override { return reply; }

 protected:
  [[nodiscard]] const std::string& held() const { return held_; }
  void hold(char byte);
  /// What is held is a whole message, which serve() will find in request().
  void announce(Listener& listener, const ServiceTime& service_time = {});
  /// Gives up what is held, and says why.
  void scrap(Listener& listener, std::string why);
  void forget_held() { held_.clear(); }
  /// What the held bytes lack.
  [[nodiscard]] virtual std::string why_unfinished() const = 0;

  void serialize_stream(Archive& archive);

 private:
  std::string held_;
  bool has_reported_held_ = false;
  std::string message_;
};

/// Bytes in words, each word's low byte or its high byte first. An odd last one is padded with 0.
enum class ByteOrder : char { low_first, high_first };
std::vector<std::uint16_t> to_words(std::string_view bytes, ByteOrder order);
std::string to_bytes(std::span<const std::uint16_t> words, std::size_t count, ByteOrder order);

}  // namespace ttyplc
