#pragma once

#include <string>
#include <vector>

#include "base/format.hpp"

namespace ttyplc {

/// Counted from 1. Line 0 stands for the whole file.
struct Position {
  int line = 0;
  int column = 0;

  auto operator<=>(const Position&) const = default;
};

/// Something wrong with a user's file: the place, then the cause and the cure.
struct Problem {
  Position position;
  std::string message;
  std::string other_file;  ///< empty if it is in the scenario's own

  /// "jam.yaml:12:13: …", as compilers write it and editors read it.
  [[nodiscard]] std::string in(std::string_view file) const;
  auto operator<=>(const Problem&) const = default;
};

/// A reader goes on after a problem, so that one run shows them all.
class Problems {
 public:
  template <class... Args>
  void add(Position position, fmt::format_string<Args...> message, Args&&... args) {
    if (++count_ > max_kept + of_programs_) return;
    list_.push_back({position, fmt::format(message, std::forward<Args>(args)...), file_});
  }
  /// A program's, which are all wanted at once. An empty `file` is the one being read.
  void add_in(const std::string& file, int line, std::string message);
  /// From now on they are in this file; with none, in the scenario's own again.
  void turn_to(std::string file) { file_ = std::move(file); }

  [[nodiscard]] std::size_t count() const { return count_; }
  /// Whether more would only be counted, so that a costly suggestion can be skipped.
  [[nodiscard]] bool is_full() const { return count_ >= max_kept; }
  /// In the order of the file.
  [[nodiscard]] std::vector<Problem> sorted() const;

 private:
  static constexpr std::size_t max_kept = 50;

  std::vector<Problem> list_;
  std::size_t count_ = 0;
  std::size_t of_programs_ = 0;
  std::string file_;
};

}  // namespace ttyplc
