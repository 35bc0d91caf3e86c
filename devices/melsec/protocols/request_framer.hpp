#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "base/archive.hpp"
#include "devices/api/framer.hpp"
#include "devices/melsec/protocols/frame.hpp"

namespace ttyplc::melsec {

/// Cuts the host's bytes into frames, as the link unit does. Whatever came before, it starts again
/// at the next ENQ, EOT or CL. NULs count for nothing, but they stay in a frame's bytes.
class RequestFramer final : public Framer {
 public:
  explicit RequestFramer(const Dialect& dialect) : dialect_(dialect) {}

  void push(Character character, Listener& listener) override;
  [[nodiscard]] bool is_in_message() const override { return state_ == State::message; }
  void on_idle(Listener& listener) override;
  void on_hang_up(Listener& listener) override;
  [[nodiscard]] std::string_view data_of(std::string_view reply) const override;
  [[nodiscard]] std::string with_wrong_checksum(std::string reply) const override;
  [[nodiscard]] std::string with_station(std::string reply, int station) const override;

  [[nodiscard]] const Dialect& dialect() const { return dialect_; }
  void set_format(int format) { dialect_.format = format; }
  /// The station of the unfinished message, once its two digits have come.
  [[nodiscard]] std::optional<unsigned> station_so_far() const;

  void serialize(Archive& archive);

 private:
  enum class State : std::uint8_t { idle, message, skipping };
  enum class End : std::uint8_t { not_yet, request, cut_off, ack, nak };

  void start(Character character);
  void skip_nul(Listener& listener);
  void hold_stray(char byte, Listener& listener);
  void report_strays(Listener& listener);
  void extend(Character character, Listener& listener);
  [[nodiscard]] End find_end() const;
  [[nodiscard]] End end_by_length() const;
  [[nodiscard]] End end_by_etx() const;
  [[nodiscard]] std::string why_unfinished() const;
  [[nodiscard]] std::string why_stray() const;

  Dialect dialect_;
  State state_ = State::idle;
  std::string held_;       ///< an unfinished message without its NULs, or stray bytes
  std::string with_nuls_;  ///< that message as it came, if it has any
  std::string cut_off_;    ///< the start of the message whose rest is being skipped
  LineError line_error_ = LineError::none;
  bool reported_ = false;
};

}  // namespace ttyplc::melsec
