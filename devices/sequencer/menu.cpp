#include "devices/sequencer/menu.hpp"

#include <algorithm>
#include <utility>

#include "devices/api/logic_kit.hpp"
#include "devices/api/stream_session.hpp"

namespace ttyplc::sequencer {
namespace {

constexpr unsigned item_count = 6;

// The cursor positions in a step: each input, each output, the kind, and the value's three digits.
constexpr unsigned first_output = terminal_count;
constexpr unsigned kind_field = 2 * terminal_count;
constexpr unsigned first_digit = kind_field + 1;
constexpr unsigned last_digit = first_digit + 2;

constexpr std::array<std::string_view, Step::kind_count> kind_names{
    "PLAIN",        "DELAY x0.1S",  "DELAY x1S",   "TIME-OUT x0.1S",
    "TIME-OUT x1S", "ANALOG ABOVE", "ANALOG BELOW"};

unsigned turned(unsigned value, int by, unsigned count) {
  return (value + (by > 0 ? 1 : count - 1)) % count;
}

bool has_bit(unsigned byte, unsigned bit) { return ((byte >> bit) & 1U) != 0; }

void set_bit(std::uint8_t& byte, unsigned bit, bool on) {
  byte = static_cast<std::uint8_t>(on ? byte | (1U << bit) : byte & ~(1U << bit));
}

/// An input's condition: 0 ignored, 1 must be on, 2 must be off. The Up key uses this order.
unsigned condition_of(const Step& step, unsigned input) {
  if (!has_bit(step.mask, input)) return 0;
  return has_bit(step.expected, input) ? 1 : 2;
}

std::string with_cursor(std::string text, unsigned at) {
  return text.insert(at + 1, "]").insert(at, "[");
}

}  // namespace

void Menu::serve() {
  const unsigned now_down = memory_.get(keys);
  const unsigned pressed = now_down & ~std::exchange(keys_down_, now_down);
  for (const Key key : {Key::up, Key::down, Key::enter, Key::back}) {
    if ((pressed & flag(key)) != 0) press(key);
  }

  const std::array<unsigned, 5> state{memory_.get(step_number), memory_.get(cycle_count),
                                      memory_.get(status), eeprom_.get(0), eeprom_.get(1)};
  if (!std::exchange(is_stale_, false) && pressed == 0 && state == drawn_for_) return;
  drawn_for_ = state;
  const auto [top, bottom] = lines();
  const std::string text = fmt::format("{0:{2}.{2}}{1:{2}.{2}}", top, bottom, display_width);
  std::ranges::copy(to_words(text, ByteOrder::low_first),
                    memory_.words(display, display_width).begin());
}

void Menu::press(Key key) {
  if (screen_ == Screen::pick) {
    press_in_pick(key);
  } else if (screen_ == Screen::edit) {
    press_in_edit(key);
  } else if (screen_ == Screen::notice) {
    screen_ = Screen::list;
  } else if (key == Key::back) {
    screen_ = Screen::home;
  } else if (screen_ == Screen::home) {
    screen_ = Screen::list;
    item_ = Item::start_stop;
  } else if (key == Key::enter) {
    choose_item();
  } else {
    item_ = static_cast<Item>(turned(code_of(item_), key == Key::down ? 1 : -1, item_count));
  }
}

void Menu::choose_item() {
  if (item_ == Item::autostart || item_ == Item::repeat) {
    const auto option = item_ == Item::repeat ? Eeprom::Option::repeat : Eeprom::Option::autostart;
    eeprom_.set(option, !eeprom_.has(option));
  } else if (item_ != Item::add && eeprom_.count() == 0) {
    show_notice("NO STEPS");
  } else if (item_ == Item::start_stop) {
    sequence_.is_running() ? sequence_.stop() : sequence_.start();
    screen_ = Screen::home;
  } else if (sequence_.is_running()) {
    show_notice("STOP IT FIRST");
  } else if (item_ != Item::add) {
    screen_ = Screen::pick;
    place_ = 0;
  } else if (eeprom_.is_full()) {
    show_notice("MEMORY FULL");
  } else {
    screen_ = Screen::edit;
    place_ = eeprom_.count();
    cursor_ = 0;
    draft_ = {};
  }
}

/// Since this screen opened, a host may have started the sequencer or deleted steps.
void Menu::press_in_pick(Key key) {
  if (key == Key::back || place_ >= eeprom_.count() || sequence_.is_running()) {
    screen_ = Screen::list;
  } else if (key != Key::enter) {
    place_ = turned(place_, key == Key::up ? 1 : -1, eeprom_.count());
  } else if (item_ == Item::remove) {
    sequence_.stop();
    eeprom_.remove(place_);
    show_notice(fmt::format("STEP {:02} DELETED", place_ + 1));
  } else {
    screen_ = Screen::edit;
    cursor_ = 0;
    draft_ = eeprom_.step(place_);
  }
}

void Menu::press_in_edit(Key key) {
  const unsigned last = draft_.kind == Step::Kind::plain ? kind_field : last_digit;
  if (key == Key::up || key == Key::down) {
    turn(key == Key::up ? 1 : -1);
  } else if (key == Key::enter && cursor_ >= last) {
    save();
  } else if (key == Key::enter) {
    ++cursor_;
  } else if (cursor_ > 0) {
    --cursor_;
  } else {
    screen_ = Screen::list;
  }
}

void Menu::turn(int by) {
  if (cursor_ < first_output) {
    const unsigned condition = turned(condition_of(draft_, cursor_), by, 3);
    set_bit(draft_.mask, cursor_, condition != 0);
    set_bit(draft_.expected, cursor_, condition == 1);
  } else if (cursor_ < kind_field) {
    const unsigned output = cursor_ - first_output;
    set_bit(draft_.outputs, output, !has_bit(draft_.outputs, output));
  } else if (cursor_ == kind_field) {
    draft_.kind = static_cast<Step::Kind>(turned(code_of(draft_.kind), by, Step::kind_count));
  } else {
    constexpr std::array<int, 3> worth{100, 10, 1};
    const int value = draft_.value + (by * worth.at(cursor_ - first_digit));
    if (value >= 0 && value <= UINT8_MAX) draft_.value = static_cast<std::uint8_t>(value);
  }
}

void Menu::save() {
  if (item_ == Item::add) place_ = eeprom_.count();
  if (sequence_.is_running()) {
    show_notice("STOP IT FIRST");
  } else if (place_ >= (item_ == Item::add ? Eeprom::max_steps : eeprom_.count())) {
    show_notice(item_ == Item::add ? "MEMORY FULL" : "NO SUCH STEP");
  } else {
    eeprom_.put(place_, draft_);
    show_notice(fmt::format("STEP {:02} SAVED", place_ + 1));
  }
}

void Menu::show_notice(std::string text) {
  screen_ = Screen::notice;
  notice_ = std::move(text);
}

Menu::Lines Menu::lines() const {
  switch (screen_) {
    case Screen::list:
      return {fmt::format("MENU {}/{}", code_of(item_) + 1, item_count), item_name()};
    case Screen::pick:
      return {item_name(), fmt::format("[{:02}] OF {:02}", place_ + 1, eeprom_.count())};
    case Screen::edit: return edit_lines();
    case Screen::notice: return {notice_, "PRESS ANY KEY"};
    default:
      return {fmt::format("{:11}{:02}/{:02}", sequence_.state_name(), memory_.get(step_number),
                          eeprom_.count()),
              fmt::format("CYCLES {}", memory_.get(cycle_count))};
  }
}

std::string Menu::item_name() const {
  const auto setting = [&](Eeprom::Option option) { return eeprom_.has(option) ? "ON" : "OFF"; };
  switch (item_) {
    case Item::add: return "ADD A STEP";
    case Item::edit: return "EDIT A STEP";
    case Item::remove: return "DELETE A STEP";
    case Item::autostart: return fmt::format("AUTOSTART: {}", setting(Eeprom::Option::autostart));
    case Item::repeat: return fmt::format("REPEAT: {}", setting(Eeprom::Option::repeat));
    default: return sequence_.is_running() ? "STOP" : "START";
  }
}

Menu::Lines Menu::edit_lines() const {
  const std::string step = fmt::format("STEP {:02} ", place_ + 1);
  const std::string_view kind = kind_names.at(code_of(draft_.kind));
  if (cursor_ == kind_field) return {step + "KIND", fmt::format("[{}]", kind)};
  if (cursor_ > kind_field)
    return {std::string(kind),
            with_cursor(fmt::format("{:03}", draft_.value), cursor_ - first_digit)};

  const bool is_input = cursor_ < first_output;
  std::string bits;
  for (unsigned bit = 0; bit < terminal_count; ++bit)
    bits +=
        is_input ? "-10"[condition_of(draft_, bit)] : "01"[has_bit(draft_.outputs, bit) ? 1 : 0];
  const unsigned at = cursor_ % terminal_count;
  return {fmt::format("{}{}{}", step, is_input ? "WAIT I" : "SET O", at), with_cursor(bits, at)};
}

void Menu::restart() {
  screen_ = Screen::home;
  keys_down_ = 0;
  is_stale_ = true;
}

void Menu::serialize(Archive& archive) {
  archive("keys_down", keys_down_);
  archive("screen", screen_, Screen::home, Screen::notice);
  archive("item", item_, Item::start_stop, Item::repeat);
  archive("place", place_, 0U, Eeprom::max_steps);
  archive("cursor", cursor_, 0U, last_digit);
  archive("draft", draft_);
  archive("notice", notice_);
  is_stale_ |= archive.is_loading();
}

}  // namespace ttyplc::sequencer
