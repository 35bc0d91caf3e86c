#include "devices/sequencer/line_framer.hpp"

#include "base/notation.hpp"

namespace ttyplc::sequencer {

void LineFramer::push(Character character, Listener& listener) {
  const bool ends = character.value == ascii::lf ||
                    (character.value == ascii::cr && direction_ == Direction::to_plc);
  if (held().empty() && ends) return;
  if (held().empty()) is_damaged_ = false;
  is_damaged_ |= character.line_error != LineError::none || held().size() >= longest_line;
  if (ends || held().size() < longest_line) hold(character.value);
  if (ends) finish_message(listener);
}

}  // namespace ttyplc::sequencer
