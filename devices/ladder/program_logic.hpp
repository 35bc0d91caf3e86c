#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

#include "devices/api/machine.hpp"
#include "devices/api/program.hpp"
#include "devices/api/tag.hpp"

namespace ttyplc {

/// What running a user's program takes on any make of PLC.
class ProgramLogic : public Logic {
 public:
  void respect(const std::vector<Write>& forces) final { forces_ = &forces; }

 protected:
  explicit ProgramLogic(const Program& program)
      : program_(program), marks_(program.statements.size()) {}

  /// What this statement's condition was when it last ran. Remembers what it is now.
  bool was_on(std::size_t statement, bool is_on) {
    const std::uint16_t marks = marks_[statement];
    marks_[statement] = static_cast<std::uint16_t>((marks & told) | (is_on ? condition : 0));
    return (marks & condition) != 0;
  }
  void forget_conditions();

  [[nodiscard]] bool has_forces() const { return !forces_->empty(); }
  void hold_forces(Memory& memory) const;

  /// Says where the statement is, and what went wrong there.
  void log(Logger& logger, Severity severity, std::size_t statement, std::string_view what) const;
  /// The same, for what may come again in every scan.
  void warn_once(Logger& logger, std::size_t statement, std::string_view what);

  void serialize_marks(Archive& archive);

 private:
  static constexpr std::uint16_t condition = 1;
  static constexpr std::uint16_t told = 2;

  const Program& program_;
  std::vector<std::uint16_t> marks_;
  const std::vector<Write>* forces_ = nullptr;
};

/// The results of a rung's open blocks, the latest on top.
class BitStack {
 public:
  [[nodiscard]] bool top() const { return (bits_ & 1U) != 0; }
  [[nodiscard]] bool below(unsigned depth) const { return ((bits_ >> depth) & 1U) != 0; }
  void push(bool bit) { bits_ = (bits_ << 1U) | (bit ? 1U : 0U); }
  void set_top(bool bit) { bits_ = (bits_ & ~1U) | (bit ? 1U : 0U); }
  void and_top(bool bit) { bits_ &= ~1U | (bit ? 1U : 0U); }
  void or_top(bool bit) { bits_ |= bit ? 1U : 0U; }

  bool pop() {
    const bool bit = top();
    bits_ >>= 1U;
    return bit;
  }

 private:
  std::uint32_t bits_ = 0;
};

/// Follows a listing's blocks from line to line, to find rungs that no ladder could have.
class RungChecker {
 public:
  /// The names are of the instructions that join two blocks, for messages.
  explicit RungChecker(std::string_view joiners) : joiners_(joiners) {}

  /// Whether an LD here would begin a rung.
  [[nodiscard]] bool is_between_rungs() const { return blocks_ == 0 || follows_output_; }

  // One for each kind of instruction.
  Result<void> open_block();
  Result<void> extend_block();
  Result<void> join_blocks();
  /// Takes so many blocks as its conditions.
  Result<void> output(unsigned conditions = 1);
  /// One that takes no condition, after which a new rung must begin.
  Result<void> stand_alone();

 private:
  std::string_view joiners_;
  unsigned blocks_ = 0;
  bool follows_output_ = false;
  bool can_join_earlier_ = false;  ///< the block that an output left, before this rung's LD
};

}  // namespace ttyplc
