#pragma once

#include <array>
#include <cstdint>
#include <string>

#include "devices/sequencer/sequence.hpp"

namespace ttyplc::sequencer {

/// The display and its four keys.
class Menu {
 public:
  Menu(Memory& memory, Sequence& sequence)
      : memory_(memory), eeprom_(memory), sequence_(sequence) {}

  /// Handles newly pressed keys, and redraws the display if anything has changed.
  void serve();
  void restart();
  void serialize(Archive& archive);

 private:
  enum class Screen : std::uint8_t { home, list, pick, edit, notice };
  enum class Item : std::uint8_t { start_stop, add, edit, remove, autostart, repeat };
  using Lines = std::array<std::string, 2>;

  void press(Key key);
  void choose_item();
  void press_in_pick(Key key);
  void press_in_edit(Key key);
  void turn(int by);
  void save();
  void show_notice(std::string text);

  [[nodiscard]] Lines lines() const;
  [[nodiscard]] std::string item_name() const;
  [[nodiscard]] Lines edit_lines() const;

  Memory& memory_;
  Eeprom eeprom_;
  Sequence& sequence_;
  unsigned keys_down_ = 0;
  Screen screen_ = Screen::home;
  Item item_ = Item::start_stop;
  unsigned place_ = 0;
  unsigned cursor_ = 0;
  Step draft_;
  std::string notice_;
  std::array<unsigned, 5> drawn_for_{};  ///< the state that the display currently shows
  bool is_stale_ = true;
};

}  // namespace ttyplc::sequencer
