#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <string_view>
#include <vector>

#include "base/result.hpp"
#include "devices/api/memory.hpp"
#include "devices/api/tag.hpp"

namespace ttyplc {

/// Where a machine meets its PLC. The machine declares each point once, and gets a handle for it;
/// the engine learns which terminals to refresh, and users get a tag.
class Wiring {
 public:
  enum class Role : std::uint8_t {
    memory,  ///< no mechanics touch it: a register, or a button for a person to press
    input,   ///< the mechanics drive it
    output,  ///< the mechanics obey it
  };

  struct Point {
    std::string at;
    std::string name;
    std::string help;
    std::string_view unit;
    double scale = 1;
  };

  struct NamedBit {
    std::string_view name;
    std::string_view help;
  };

  using Locator = std::function<Result<Address>(std::string_view address, unsigned offset)>;

  explicit Wiring(Locator locate) : locate_(std::move(locate)) {}

  Bit bit(Role role, const Point& point);
  Word word(Role role, TagType type, const Point& point);
  /// A register that holds one of a few codes. Their meanings must outlive every tag.
  Word code(TagType type, const Point& point, std::span<const std::string_view> meanings);
  /// A word whose bits, from the lowest, have names of their own.
  Word bit_word(Role role, const Point& point, std::span<const NamedBit> bits);
  /// A run of points, and the handle of its first. Each name and each help ends with a number
  /// from 1.
  Bit bits(Role role, unsigned count, const Point& first);
  Word words(Role role, unsigned count, const Point& first);

  Word text(unsigned length, const Point& point);
  /// An output that sends pulses, and the word that counts them.
  Word pulses(const Point& point);

  [[nodiscard]] const std::vector<Tag>& tags() const { return tags_; }
  /// Terminals come in modules of 16, so these are whole words.
  [[nodiscard]] const std::vector<Word>& inputs() const { return inputs_; }
  [[nodiscard]] const std::vector<Word>& outputs() const { return outputs_; }
  /// These count what has been sent, and so are not turned off with the outputs.
  [[nodiscard]] const std::vector<Word>& pulse_counts() const { return pulse_counts_; }

 private:
  Address add(Role role, TagType type, unsigned count, const Point& first);

  Locator locate_;
  std::vector<Tag> tags_;
  std::vector<Word> inputs_;
  std::vector<Word> outputs_;
  std::vector<Word> pulse_counts_;
};

}  // namespace ttyplc
