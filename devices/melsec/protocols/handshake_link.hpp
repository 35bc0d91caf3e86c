#pragma once

#include <cstdint>
#include <string>

#include "devices/api/machine.hpp"
#include "devices/api/stream_session.hpp"
#include "devices/melsec/memory/link_unit.hpp"

namespace ttyplc::melsec {

/// What the no-protocol and bidirectional modes share. The PLC's program sends and receives the
/// data, through buffer memory and two handshakes:
///
///   to send:     TO, Y(n+1)0 on, Xn0 on, Y(n+1)0 off, Xn0 off
///   to receive:  Xn1 on, FROM, Y(n+1)1 on, Xn1 off, Y(n+1)1 off
class HandshakeLink : public StreamSession {
 public:
  HandshakeLink(LinkUnit& unit, const SerialFormat& serial) : unit_(unit), serial_(serial) {}

  [[nodiscard]] const SerialFormat& serial() const { return serial_; }
  void on_idle(Listener& listener) override;
  [[nodiscard]] bool awaits_program() const override {
    return is_occupied() || send_ == Send::finished;
  }

  /// Call after each END. Reacts to the program's Y signals.
  virtual void follow(Instant now, Logger& logger);
  void show_inputs();
  [[nodiscard]] bool is_sending() const { return send_ == Send::on_wire; }
  virtual void serialize(Archive& archive);

 protected:
  enum class Send : std::uint8_t { idle, wanted, on_wire, awaiting_answer, finished };

  [[nodiscard]] LinkUnit& unit() const { return unit_; }
  [[nodiscard]] unsigned setting(unsigned address) const { return unit_.buffer.get(address); }
  [[nodiscard]] std::size_t bytes_per_unit() const;
  /// How many bytes the receive area takes.
  [[nodiscard]] std::size_t receive_room() const;
  /// With 7 data bits, a byte's top bit does not cross the wire.
  [[nodiscard]] char as_carried(char byte) const;
  [[nodiscard]] std::string as_carried(std::string bytes) const;

  [[nodiscard]] Send send() const { return send_; }
  void move_on(Send stage);
  [[nodiscard]] const std::string& data_to_send() const { return data_to_send_; }
  /// The program has asked to send an impossible length.
  virtual void on_bad_length() {}

  /// Whether the program has not finished reading the last message.
  [[nodiscard]] bool is_occupied() const;
  /// Puts the data in the receive area, and turns Xn1 on. Returns that in words.
  std::string hand_over(std::string_view data);
  virtual void on_read() {}

  /// For a byte that belongs to no message. Consecutive ones are reported together.
  void lose(char byte, std::string_view why, Listener& listener);
  void report_lost(Listener& listener);

 private:
  void begin_send(Logger& logger);

  LinkUnit& unit_;
  SerialFormat serial_;
  Send send_ = Send::idle;
  std::string data_to_send_;
  bool has_data_ = false;
  std::string lost_;
  std::string why_lost_;
};

}  // namespace ttyplc::melsec
