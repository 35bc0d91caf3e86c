#pragma once

#include <string>

#include "devices/api/stream_session.hpp"
#include "devices/melsec/protocols/frame.hpp"

namespace ttyplc::melsec {

/// Cuts a link unit's bytes into replies, as a careful host does.
class ReplyFramer final : public StreamFramer {
 public:
  explicit ReplyFramer(const Dialect& dialect) : dialect_(dialect) {}

  void push(Character character, Listener& listener) override;
  [[nodiscard]] bool is_in_message() const override {
    return !held().empty() && is_opener(held().front());
  }

 private:
  [[nodiscard]] bool is_opener(char byte) const;
  [[nodiscard]] bool is_whole() const;
  [[nodiscard]] std::string why_unfinished() const override;

  Dialect dialect_;
};

}  // namespace ttyplc::melsec
