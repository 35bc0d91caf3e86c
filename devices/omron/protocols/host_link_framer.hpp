#pragma once

#include <cstddef>
#include <string>

#include "base/archive.hpp"
#include "devices/api/framer.hpp"

namespace ttyplc::omron {

/// Cuts Host Link frames, which look the same in both directions. Every CR ends one.
class HostLinkFramer final : public Framer {
 public:
  /// A frame with no CR is cut off at this size.
  static constexpr std::size_t buffer_size = 280;

  void push(Character character, Listener& listener) override;
  [[nodiscard]] bool is_in_message() const override { return held_.starts_with('@'); }
  void on_idle(Listener& listener) override;
  void on_hang_up(Listener& listener) override;
  [[nodiscard]] std::string_view data_of(std::string_view reply) const override;
  [[nodiscard]] std::string with_wrong_checksum(std::string reply) const override;
  [[nodiscard]] std::string with_station(std::string reply, int station) const override;

  [[nodiscard]] bool has_bytes() const { return !held_.empty(); }
  /// The later frames of a long exchange have no @. The framer expects one after a frame with no *.
  /// A PLC knows better, since it may have refused that frame.
  void expect_later_frame(bool is_expected) { expects_later_frame_ = is_expected; }

  void serialize(Archive& archive);

 private:
  void finish(Frame::Kind kind, Listener& listener);

  std::string held_;  ///< the unfinished frame, or bytes before one
  bool has_reported_held_ = false;
  bool has_stray_start_ = false;
  LineError line_error_ = LineError::none;
  bool expects_later_frame_ = false;
};

}  // namespace ttyplc::omron
