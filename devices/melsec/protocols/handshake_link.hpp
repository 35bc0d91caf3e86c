#pragma once

#include <cstdint>
#include <string>

#include "devices/api/machine.hpp"
#include "devices/api/stream_unit.hpp"
#include "devices/melsec/memory/rack.hpp"

namespace ttyplc::melsec {

/// The two modes in which the program does the talking, through buffer memory and two handshakes.
///
///   to send:     TO, Y(n+1)0 on, Xn0 on, Y(n+1)0 off, Xn0 off
///   to receive:  Xn1 on, FROM, Y(n+1)1 on, Xn1 off, Y(n+1)1 off
class HandshakeLink : public StreamUnit {
 public:
  HandshakeLink(Rack& rack, const SerialFormat& serial) : rack_(rack), serial_(serial) {}

  [[nodiscard]] SerialFormat serial() const final { return serial_; }
  void on_idle(Listener& listener) override;
  [[nodiscard]] bool awaits_program() const final {
    return is_occupied() || send_ == Send::finished;
  }

  /// After each END: answers the program's Y signals.
  virtual void follow(Instant now, Logger& logger);
  void show_inputs();
  [[nodiscard]] bool is_sending() const { return send_ == Send::on_wire; }
  virtual void serialize(Archive& archive);

 protected:
  enum class Send : std::uint8_t { idle, wanted, on_wire, awaiting_answer, finished };

  [[nodiscard]] Rack& rack() const { return rack_; }
  [[nodiscard]] unsigned setting(unsigned address) const { return rack_.buffer.get(address); }
  [[nodiscard]] std::size_t bytes_per_unit() const;
  /// How many bytes the receive area takes.
  [[nodiscard]] std::size_t receive_room() const;
  /// With 7 data bits, a byte's top bit does not cross the wire.
  [[nodiscard]] char as_carried(char byte) const;
  [[nodiscard]] std::string as_carried(std::string bytes) const;

  [[nodiscard]] Send send() const { return send_; }
  void move_on(Send stage);
  [[nodiscard]] const std::string& data_to_send() const { return data_to_send_; }
  /// The program has asked to send a length that cannot be.
  virtual void on_bad_length() {}

  /// Whether the program has still to finish with what it was last given.
  [[nodiscard]] bool is_occupied() const;
  /// Puts the data in the receive area, raises Xn1, and says so.
  std::string hand_over(std::string_view data);
  virtual void on_read() {}

  /// A byte that belongs to no message. A run of them is reported as one.
  void lose(char byte, std::string_view why, Listener& listener);
  void report_lost(Listener& listener);

 private:
  void begin_send(Logger& logger);

  Rack& rack_;
  SerialFormat serial_;
  Send send_ = Send::idle;
  std::string data_to_send_;
  bool has_data_ = false;
  std::string lost_;
  std::string why_lost_;
};

}  // namespace ttyplc::melsec
