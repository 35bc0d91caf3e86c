#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "base/archive.hpp"
#include "devices/api/serial.hpp"
#include "devices/melsec/protocols/frame.hpp"

namespace ttyplc::melsec {

/// Cuts the host's bytes into messages. It holds one message at most, and finds its feet at the
/// next ENQ, EOT or CL whatever came before.
class Framer {
 public:
  struct Message {
    enum class Kind : std::uint8_t {
      request,
      hopeless_request,  ///< cut off where its length became unknowable; the rest is skipped
      closing_ack,
      closing_nak,
    };

    Kind kind = Kind::request;
    std::string bytes;
    LineError line_error = LineError::none;
  };

  /// Bytes that made no message.
  struct Scrap {
    std::string bytes;
    std::string why;
  };

  /// What one character brought about.
  struct Step {
    std::optional<Scrap> scrap;
    bool opens_request = false;
    bool resets = false;
    std::optional<Message> message;
  };

  explicit Framer(const Dialect& dialect) : dialect_(dialect) {}

  Step push(Character character);
  /// What is held, if it has not been reported yet. A frame may still be finished after this.
  std::optional<Scrap> report_held();
  /// The same, and forgets it.
  std::optional<Scrap> drop_held();

  [[nodiscard]] bool in_message() const { return state_ == State::message; }
  /// The station that the message being read is for, once it has said.
  [[nodiscard]] std::optional<unsigned> station_so_far() const;

  void serialize(Archive& archive);

 private:
  enum class State : std::uint8_t { idle, message, skipping };

  void start(Character character);
  void hold_stray(char byte);
  std::optional<Message> extend(Character character);
  [[nodiscard]] std::optional<Message::Kind> ending() const;
  [[nodiscard]] std::optional<Message::Kind> ending_by_length() const;
  [[nodiscard]] std::optional<Message::Kind> ending_by_etx() const;
  [[nodiscard]] std::string why_unfinished() const;
  [[nodiscard]] std::string why_stray() const;

  Dialect dialect_;
  State state_ = State::idle;
  std::string held_;
  LineError line_error_ = LineError::none;
  bool reported_ = false;
};

}  // namespace ttyplc::melsec
