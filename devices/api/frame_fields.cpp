#include "devices/api/frame_fields.hpp"

#include <algorithm>

#include "base/text.hpp"

namespace ttyplc {

void FieldCutter::front(std::size_t width, std::string name, std::string meaning) {
  const std::string_view bytes = next(width);
  if (bytes.empty()) return;
  if (bytes.size() < width) meaning = "cut short";
  front_.push_back({std::move(name), std::string(bytes), std::move(meaning)});
  rest_.remove_prefix(bytes.size());
}

void FieldCutter::back(std::size_t width, std::string name, std::string meaning) {
  const std::string_view bytes = rest_.substr(rest_.size() - std::min(width, rest_.size()));
  if (bytes.empty()) return;
  back_.push_back({std::move(name), std::string(bytes), std::move(meaning)});
  rest_.remove_suffix(bytes.size());
}

void FieldCutter::number(std::size_t width, unsigned base, std::string name) {
  const auto value = parse_digits(next(width), base);
  std::string meaning = base == 16 ? "not hex" : "not decimal";
  if (value) meaning = std::to_string(*value);
  constexpr unsigned sign = 0x8000;
  if (value && base == 16 && *value >= sign)
    meaning += fmt::format(", or {} with a sign", static_cast<std::int16_t>(*value));
  front(width, std::move(name), std::move(meaning));
}

void FieldCutter::check(std::string name, std::string_view due) {
  back(due.size(), std::move(name),
       rest_.ends_with(due) ? "right" : fmt::format("WRONG: it should be {}", due));
}

std::vector<FrameField> FieldCutter::finish(std::string name) && {
  front(rest_.size(), std::move(name));
  front_.insert(front_.end(), back_.rbegin(), back_.rend());
  return std::move(front_);
}

}  // namespace ttyplc
