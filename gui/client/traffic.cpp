#include "gui/client/traffic.hpp"

#include <algorithm>

#include "base/text.hpp"

namespace ttyplc::gui {
namespace {

/// Every Host Link frame begins with @, and a spreadsheet would read that as a formula.
std::string csv_cell(std::string_view text) {
  std::string cell = text.find_first_of("=+-@\t\r") == 0 ? "\"'" : "\"";
  for (const char c : text) cell.append(c == '"' ? 2 : 1, c);
  return cell + '"';
}

}  // namespace

bool is_problem(const Traffic::Entry& entry) {
  const std::string& kind = entry.kind;
  return kind == "refused" || kind == "silent" || kind == "alarm" || kind == "warning" ||
         kind == "failure" || kind == "finding" || kind == "gap";
}

void Traffic::add(JournalPage page) {
  if (page.missed > 0 && !page.entries.empty()) {
    entries_.push_back(
        {.time = page.entries.front().time,
         .kind = "gap",
         .meaning = fmt::format(
             "{} entries are missing here: they came {}. --journal keeps every one", page.missed,
             last_number_ == 0 ? "before this window attached" : "too fast to fetch")});
  }
  last_number_ = page.last;
  std::ranges::move(page.entries, std::back_inserter(entries_));
  for (; entries_.size() > max_entries; ++first_) entries_.pop_front();
  while (!rows_.empty() && rows_.front() < first_) rows_.pop_front();
}

void Traffic::clear() {
  first_ = end();
  entries_.clear();
  rows_.clear();
}

void Traffic::set_filter(Filter filter) {
  if (filter == filter_) return;
  filter_ = std::move(filter);
  words_.clear();
  for (const std::string_view word : split(filter_.words, ' ')) words_.push_back(lower(word));
  rows_.clear();
  next_to_filter_ = 0;
}

bool Traffic::apply_filter(std::size_t maximum) {
  const std::uint64_t last = std::min(end(), end_of_pause_);
  for (next_to_filter_ = std::max(next_to_filter_, first_); next_to_filter_ < last && maximum > 0;
       ++next_to_filter_, --maximum) {
    if (passes(entries_[next_to_filter_ - first_])) rows_.push_back(next_to_filter_);
  }
  return next_to_filter_ < last;
}

bool Traffic::passes(const Entry& entry) const {
  using enum Filter::Kind;
  if ((filter_.kind == frames && !entry.is_frame) || (filter_.kind == events && entry.is_frame) ||
      (filter_.kind == problems && !is_problem(entry)))
    return false;
  if (words_.empty()) return true;
  const std::string text =
      lower(fmt::format("{} {} {} {} {} {} {}", entry.device, entry.port, entry.kind, entry.request,
                        entry.reply, entry.meaning, entry.result));
  return std::ranges::all_of(
      words_, [&](const std::string& word) { return text.find(word) != std::string::npos; });
}

std::string Traffic::to_csv() const {
  const bool has_ports =
      std::ranges::any_of(entries_, [](const Entry& entry) { return !entry.port.empty(); });
  // Without the byte order mark, Excel reads it in the local code page.
  std::string csv = "\uFEFFtime_s,latency_ms,device,outcome,request,meaning,reply,result";
  csv += has_ports ? ",port\r\n" : "\r\n";
  for (std::size_t i = 0; i < rows(); ++i) {
    const Entry& entry = row(i);
    csv += fmt::format("{:.6f},{}", entry.time,
                       entry.latency ? fmt::format("{:.3f}", *entry.latency * 1000) : "");
    for (const auto* text :
         {&entry.device, &entry.kind, &entry.request, &entry.meaning, &entry.reply, &entry.result})
      csv += ',' + csv_cell(*text);
    if (has_ports) csv += ',' + csv_cell(entry.port);
    csv += "\r\n";
  }
  return csv;
}

}  // namespace ttyplc::gui
