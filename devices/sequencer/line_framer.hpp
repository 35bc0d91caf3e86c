#pragma once

#include <cstddef>
#include <string>
#include <string_view>

#include "devices/api/stream_session.hpp"

namespace ttyplc::sequencer {

/// Cuts lines of text. A command ends with CR or LF, and a reply with CR LF.
class LineFramer final : public StreamFramer {
 public:
  static constexpr std::size_t longest_line = 120;

  explicit LineFramer(Direction direction) : direction_(direction) {}

  void push(Character character, Listener& listener) override;
  [[nodiscard]] std::string_view data_of(std::string_view reply) const override {
    return reply.starts_with("OK ") ? reply.substr(3) : std::string_view();
  }
  /// Whether the latest line had a damaged character, or was too long and has lost its start.
  [[nodiscard]] bool is_damaged() const { return is_damaged_; }

  void serialize(Archive& archive) {
    serialize_held(archive);
    archive("is_damaged", is_damaged_);
  }

 private:
  [[nodiscard]] std::string why_unfinished() const override {
    return "the line never ended: it needs <CR> or <LF>";
  }

  Direction direction_;
  bool is_damaged_ = false;
};

}  // namespace ttyplc::sequencer
