#pragma once

#include <deque>
#include <string>

#include "gui/client/data.hpp"

namespace ttyplc::gui {

/// The journal as the inspector has collected it, and the rows of it that a filter lets through.
class Traffic {
 public:
  using Entry = JournalPage::Entry;

  struct Filter {
    enum class Kind : std::uint8_t { everything, frames, problems, events };

    Kind kind = Kind::everything;
    std::string words;  ///< each must be somewhere in the row, in any letter case

    bool operator==(const Filter&) const = default;
  };

  static constexpr std::size_t max_entries = 200'000;

  void add(JournalPage page);
  void clear();
  [[nodiscard]] std::uint64_t last_number() const { return last_number_; }
  [[nodiscard]] std::size_t size() const { return entries_.size(); }

  void set_filter(Filter filter);
  /// While paused, entries are still collected, and none is added to the rows.
  void set_paused(bool is_paused) { end_of_pause_ = is_paused ? end() : UINT64_MAX; }
  [[nodiscard]] bool is_paused() const { return end_of_pause_ != UINT64_MAX; }
  /// Filters up to `maximum` new entries. Returns true if more are left.
  bool apply_filter(std::size_t maximum);

  [[nodiscard]] std::size_t rows() const { return rows_.size(); }
  [[nodiscard]] const Entry& row(std::size_t index) const {
    return entries_[rows_[index] - first_];
  }
  /// The rows, escaped so that a spreadsheet reads no cell as a formula.
  [[nodiscard]] std::string to_csv() const;

 private:
  [[nodiscard]] std::uint64_t end() const { return first_ + entries_.size(); }
  [[nodiscard]] bool passes(const Entry& entry) const;

  // Indexes count from the first entry ever received, so they stay valid when old ones are dropped.
  std::deque<Entry> entries_;
  std::uint64_t first_ = 0;
  std::uint64_t next_to_filter_ = 0;
  std::uint64_t end_of_pause_ = UINT64_MAX;
  std::deque<std::uint64_t> rows_;

  std::uint64_t last_number_ = 0;
  Filter filter_;
  std::vector<std::string> words_;
};

bool is_problem(const Traffic::Entry& entry);

}  // namespace ttyplc::gui
