#include "sim/scenario/problems.hpp"

#include <algorithm>

#include "devices/core/text.hpp"

namespace ttyplc {

std::string Problem::in(std::string_view file) const {
  if (position.line == 0) return fmt::format("{}: {}", printable(file), message);
  return fmt::format("{}:{}:{}: {}", printable(file), position.line, position.column, message);
}

std::vector<Problem> Problems::sorted() const {
  std::vector<Problem> problems = list_;
  std::ranges::stable_sort(problems, {}, &Problem::position);
  // What several devices merge from one anchor is wrong only once.
  const auto repeats = std::ranges::unique(problems, [](const Problem& one, const Problem& other) {
    return one.position == other.position && one.message == other.message;
  });
  problems.erase(repeats.begin(), repeats.end());
  if (count_ > most_kept) problems.push_back({{}, fmt::format("and {} more", count_ - most_kept)});
  return problems;
}

}  // namespace ttyplc
