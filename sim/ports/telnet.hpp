#pragma once

#include <bitset>
#include <cstdint>
#include <string>
#include <string_view>

#include "base/interface.hpp"

namespace ttyplc {

/// One end of a Telnet connection. It does no I/O. It agrees to the three options that a serial
/// port needs, and refuses all others.
class Telnet {
 public:
  enum Option : std::uint8_t { binary = 0, no_go_ahead = 3, com_port = 44 };
  /// Each end has each option on or off for itself.
  enum class Side : std::uint8_t { ours, theirs };

  class Listener : public Interface {
   public:
    virtual void on_data(char byte) = 0;
    /// The other end has asked for an option, or has answered. Any reply is queued already.
    virtual void on_negotiation(std::uint8_t /*option*/, Side /*side*/, bool /*has_changed*/) {}
    /// A command of the com port option.
    virtual void on_command(std::uint8_t command, std::string_view value) = 0;
  };

  void receive(std::string_view bytes, Listener& listener);
  /// The bytes to send for this data.
  [[nodiscard]] std::string encode(std::string_view data) const;

  /// Asks to turn an option on, unless the two ends have spoken about it already.
  void request(Option option, Side side);
  [[nodiscard]] bool is_on(Option option, Side side) const { return options(side).on[option]; }
  /// Whether request() still waits for its answer.
  [[nodiscard]] bool is_pending(Option option, Side side) const {
    return options(side).pending[option];
  }

  void send_command(std::uint8_t command, std::string_view value);
  /// The requests, replies and commands that are to be sent.
  std::string take_output();

 private:
  enum class State : std::uint8_t { data, command, option, subnegotiation, subnegotiation_command };

  struct Options {
    std::bitset<256> on;
    std::bitset<256> pending;
    std::bitset<256> negotiated;
  };

  [[nodiscard]] const Options& options(Side side) const {
    return side == Side::ours ? ours_ : theirs_;
  }
  Options& options(Side side) { return side == Side::ours ? ours_ : theirs_; }

  void parse(std::uint8_t byte, Listener& listener);
  void parse_command(std::uint8_t byte, Listener& listener);
  void take_data(char byte, Listener& listener);
  void negotiate(std::uint8_t option, Listener& listener);
  void send_verb(std::uint8_t option, Side side, bool is_yes);

  State state_ = State::data;
  std::uint8_t verb_ = 0;
  bool is_after_cr_ = false;
  std::string subnegotiation_;  ///< the part received so far
  std::string output_;
  Options ours_;
  Options theirs_;
};

}  // namespace ttyplc
