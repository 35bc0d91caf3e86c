#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace ttyplc {

struct FrameField {
  std::string name;
  std::string bytes;
  std::string meaning;
};

/// An exchange, taken apart for a person. However damaged a frame is, its fields add up to it.
struct Dissection {
  std::vector<FrameField> request;
  std::vector<FrameField> reply;
};

/// Cuts fields from both ends of a frame. A field for which no bytes are left is left out.
class FieldCutter {
 public:
  explicit FieldCutter(std::string_view frame) : rest_(frame) {}

  [[nodiscard]] std::string_view rest() const { return rest_; }
  [[nodiscard]] std::string_view next(std::size_t width) const { return rest_.substr(0, width); }

  void front(std::size_t width, std::string name, std::string meaning = "");
  void back(std::size_t width, std::string name, std::string meaning = "");
  /// A number in that base, with its value as its meaning.
  void number(std::size_t width, unsigned base, std::string name);
  /// Check digits at the back, which should be `due`.
  void check(std::string name, std::string_view due);
  /// Whatever has not been cut becomes a field of this name.
  std::vector<FrameField> finish(std::string name) &&;

 private:
  std::string_view rest_;
  std::vector<FrameField> front_;
  std::vector<FrameField> back_;
};

}  // namespace ttyplc
