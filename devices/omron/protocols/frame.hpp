#pragma once

#include <deque>
#include <string>
#include <string_view>

// Host Link's frames, which look the same in both directions.
namespace ttyplc::omron {

inline constexpr std::size_t address_width = 3;  ///< the @ and the node
inline constexpr std::size_t longest_first_frame = 131;
inline constexpr std::size_t longest_later_frame = 128;

/// The XOR of the characters, as two hex digits.
std::string fcs_of(std::string_view characters);

/// Adds the FCS, and the terminator or the delimiter.
std::string seal(std::string body, bool is_last = true);

/// A message in as many frames as it needs. `head` runs from the @ to just before the items, which
/// are `item` characters wide, or parted by commas if that is 0. No item straddles two frames, and
/// the last frame has at least `min_last` characters of them.
std::deque<std::string> split_into_frames(std::string head, std::string_view items,
                                          std::size_t item, std::size_t min_last = 1);

/// A frame that has come whole, up to its CR.
struct Frame {
  std::string_view body;
  std::string_view fcs;
  bool is_last;

  explicit Frame(std::string_view bytes);
};

}  // namespace ttyplc::omron
