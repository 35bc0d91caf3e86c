#include "devices/omron/protocols/frame.hpp"

#include <algorithm>
#include <utility>

#include "base/text.hpp"

namespace ttyplc::omron {
namespace {

constexpr std::size_t fcs_width = 2;
constexpr std::size_t max_later_text = longest_later_frame - fcs_width - 2;

}  // namespace

std::optional<int> node_of(std::string_view bytes) {
  if (!bytes.starts_with('@') || bytes.size() <= address_width) return std::nullopt;
  const auto number = parse_digits(bytes.substr(1, 2), 10);
  return number ? std::optional(static_cast<int>(*number)) : std::nullopt;
}

std::string fcs_of(std::string_view characters) {
  unsigned check = 0;
  for (const char character : characters) check ^= static_cast<unsigned char>(character);
  return hex(check, fcs_width);
}

std::string seal(std::string body, bool is_last) {
  body += fcs_of(body);
  return body += is_last ? "*\r" : "\r";
}

std::vector<std::string> split_into_frames(std::string head, std::string_view items,
                                           std::size_t item, std::size_t min_last) {
  std::vector<std::string> frames;
  // With no * to end it, a first frame that has more to follow holds one character more.
  std::size_t room_if_last = longest_first_frame - head.size() - fcs_width - 2;
  std::size_t room = room_if_last + 1;
  while (items.size() > room_if_last) {
    const std::size_t maximum = std::min(room, items.size() - min_last);
    const std::size_t taken =
        item == 0 ? items.rfind(',', maximum - 1) + 1 : maximum - (maximum % item);
    frames.push_back(seal(std::exchange(head, {}).append(items.substr(0, taken)), false));
    items.remove_prefix(taken);
    room = room_if_last = max_later_text;
  }
  frames.push_back(seal(head.append(items)));
  return frames;
}

FrameParts::FrameParts(std::string_view bytes) : is_last(bytes.ends_with("*\r")) {
  bytes.remove_suffix(is_last ? 2 : 1);
  body = bytes.substr(0, bytes.size() - std::min(bytes.size(), fcs_width));
  fcs = bytes.substr(body.size());
}

}  // namespace ttyplc::omron
