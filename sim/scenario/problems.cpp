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
  std::ranges::sort(problems);
  // What several devices merge from one anchor is wrong only once.
  problems.erase(std::ranges::unique(problems).begin(), problems.end());
  if (count_ > most_kept) problems.push_back({{}, fmt::format("and {} more", count_ - most_kept)});
  return problems;
}

}  // namespace ttyplc
