#pragma once

#include <algorithm>
#include <deque>

#include "base/archive.hpp"
#include "base/time.hpp"

namespace ttyplc {

/// One direction of a cable: what is put in comes out one character time after another.
template <class Item>
class Wire {
 public:
  void set_character_time(Duration time) { character_time_ = time; }

  [[nodiscard]] Duration character_time() const { return character_time_; }
  [[nodiscard]] bool empty() const { return items_.empty(); }
  [[nodiscard]] std::size_t size() const { return items_.size(); }
  [[nodiscard]] Item& last() { return items_.back(); }
  /// When the next item's last bit arrives.
  [[nodiscard]] Instant next_arrival() const { return next_arrival_; }

  /// When this many items will have arrived, or all of them if there are fewer.
  [[nodiscard]] Instant arrival_of(std::size_t count) const {
    if (empty()) return never;
    return next_arrival_ + (character_time_ * static_cast<int>(std::min(count, size()) - 1));
  }

  void put(const Item& item, Instant now) {
    if (empty()) next_arrival_ = now + character_time_;
    items_.push_back(item);
  }

  Item take() {
    const Item item = items_.front();
    items_.pop_front();
    next_arrival_ = empty() ? never : next_arrival_ + character_time_;
    return item;
  }

  /// The sender waits for the time of this many characters.
  void pause(std::size_t characters = 1) {
    next_arrival_ += character_time_ * static_cast<int>(characters);
  }

  void clear() {
    items_.clear();
    next_arrival_ = never;
  }

  void serialize(Archive& archive) {
    archive.list("items", items_);
    archive("next_arrival", next_arrival_);
    archive.require(empty() == (next_arrival_ == never), "next_arrival");
  }

 private:
  Duration character_time_{};
  std::deque<Item> items_;
  Instant next_arrival_ = never;
};

}  // namespace ttyplc
