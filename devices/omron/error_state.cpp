#include "devices/omron/error_state.hpp"

#include <algorithm>

#include "devices/omron/areas.hpp"

namespace ttyplc::omron {
namespace {

constexpr Word log_pointer = area::dm.word(2000);
constexpr Word log_style = area::dm.word(6655);
constexpr unsigned log_records = 7;
constexpr unsigned record_words = 3;
constexpr unsigned log_words = log_records * record_words;

void log(CpuError error, Memory& memory, const Calendar::Fields& time) {
  constexpr unsigned keep_latest = 0;
  constexpr unsigned keep_first = 1;
  const unsigned style = memory.get(log_style) & 0xFU;
  unsigned used = std::min<unsigned>(memory.get(log_pointer), log_records);
  if (style != keep_latest && (style != keep_first || used == log_records)) return;
  if (used == log_records) {
    const std::span records = memory.words(log_pointer + 1, log_words);
    std::ranges::rotate(records, records.begin() + record_words);
    --used;
  }
  const Word record = log_pointer + 1 + (used * record_words);
  memory.set(record,
             word_of(error == CpuError::cycle_monitor ? 0x80 : 0, static_cast<unsigned>(error)));
  memory.set(record + 1, word_of(time.minute, time.second));
  memory.set(record + 2, word_of(time.day, time.hour));
  memory.set(log_pointer, used + 1);
}

}  // namespace

void ErrorState::raise(CpuError error, Memory& memory, const Calendar::Fields& time) {
  if (has(error)) return;
  standing_.push_back(error);
  log(error, memory, time);
}

void ErrorState::clear_log(Memory& memory) {
  std::ranges::fill(memory.words(log_pointer, 1 + log_words), 0);
}

bool ErrorState::has(CpuError error) const { return std::ranges::count(standing_, error) > 0; }

unsigned ErrorState::code() const {
  if (!any()) return 0;
  return static_cast<unsigned>(is_fatal() ? CpuError::cycle_monitor : standing_.front());
}

std::array<unsigned, 2> ErrorState::report() const {
  // The CPU raises 9F as a FALS and 9B as a FAL, so each has its bit and its number.
  const bool has_fal = has(CpuError::bad_setup);
  const unsigned fal_number = has_fal ? static_cast<unsigned>(CpuError::bad_setup) : 0;
  return {(is_fatal() ? 0x8000U : 0) | (has_fal ? 0x0080U : 0),
          (has(CpuError::long_cycle) ? 0x0400U : 0) | (is_fatal() ? code() : fal_number)};
}

}  // namespace ttyplc::omron
