#include "sim/scenario/problems.hpp"

#include <algorithm>
#include <tuple>

#include "base/text.hpp"

namespace ttyplc {

std::string Problem::in(std::string_view file) const {
  std::string place(position.file.empty() ? file : position.file);
  if (position.line != 0) place += fmt::format(":{}", position.line);
  if (position.line != 0 && position.column != 0) place += fmt::format(":{}", position.column);
  return printable(concat({place, ": ", message}));
}

void Problems::add_in(const std::string& file, int line, std::string message) {
  constexpr std::size_t max_program_problems = 10'000;
  ++count_;
  if (program_problems_ == max_program_problems) return;
  ++program_problems_;
  list_.push_back({{line, 0, file.empty() ? file_ : file}, std::move(message)});
}

void Problems::warn_in(const std::string& file, int line, std::string message) {
  warnings_.insert({{line, 0, file.empty() ? file_ : file}, std::move(message)});
}

std::vector<Problem> Problems::warnings() const {
  std::vector<Problem> warnings(warnings_.begin(), warnings_.end());
  std::ranges::stable_sort(warnings, {}, [](const Problem& each) { return each.position.file; });
  if (warnings.size() > max_kept) {
    warnings.resize(max_kept);
    warnings.push_back({{}, fmt::format("and {} more", warnings_.size() - max_kept)});
  }
  return warnings;
}

std::vector<Problem> Problems::sorted() const {
  std::vector<Problem> problems = list_;
  std::ranges::sort(problems, {}, [](const Problem& each) {
    return std::tie(each.position.file, each.position, each.message);
  });
  // If several devices merge the same anchor, report each error in it only once.
  problems.erase(std::ranges::unique(problems).begin(), problems.end());
  if (count_ > list_.size())
    problems.push_back({{}, fmt::format("and {} more", count_ - list_.size())});
  return problems;
}

}  // namespace ttyplc
