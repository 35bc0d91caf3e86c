#include "devices/sequencer/line_framer.hpp"

#include "base/notation.hpp"

namespace ttyplc::sequencer {

void LineFramer::push(Character character, Listener& listener) {
  const bool ends = character.value == ascii::lf ||
                    (character.value == ascii::cr && direction_ == Direction::to_plc);
  if (held().empty() && ends) {
    report(listener, Frame::Kind::control, {character.value}, "ignored");
    return;
  }
  if (held().empty()) is_damaged_ = false;
  is_damaged_ |= character.line_error != LineError::none || held().size() >= longest_line;
  if (!ends && held().size() >= longest_line) {
    report(listener, Frame::Kind::ignored, held(), "the start of a line that is too long");
    clear();
  }
  hold(character.value);
  if (ends) finish_message(listener);
}

}  // namespace ttyplc::sequencer
