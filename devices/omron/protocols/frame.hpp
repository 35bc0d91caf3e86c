#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

// Host Link's frames, which look the same in both directions.
namespace ttyplc::omron {

inline constexpr std::size_t address_width = 3;  ///< the @ and the node
inline constexpr std::size_t header_width = 2;
inline constexpr std::size_t shortest_command = 9;
inline constexpr std::size_t longest_first_frame = 131;
inline constexpr std::size_t longest_later_frame = 128;

/// Ends the reason for a refusal of lower-case hex digits.
inline constexpr std::string_view lower_case_advice =
    " in capitals. Send capitals, or give the PLC lower_case: true if the real one takes lower "
    "case";

/// The node number of a first frame, if it has one.
std::optional<int> node_of(std::string_view bytes);

/// The XOR of the characters, as two hex digits.
std::string fcs_of(std::string_view characters);

/// Adds the FCS, and the terminator or the delimiter.
std::string seal(std::string body, bool is_last = true);

/// Splits a message into as many frames as it needs. `head` is everything before the items. Each
/// item is `item` characters wide; if that is 0, commas separate them. No item is split between
/// two frames, and the last frame has at least `min_last` characters of items.
std::vector<std::string> split_into_frames(std::string head, std::string_view items,
                                           std::size_t item, std::size_t min_last = 1);

/// The parts of a frame that ends with its CR.
struct FrameParts {
  std::string_view body;
  std::string_view fcs;
  bool is_last;

  explicit FrameParts(std::string_view bytes);
};

}  // namespace ttyplc::omron
