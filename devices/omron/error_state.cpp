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
  const bool is_fatal = error == CpuError::cycle_monitor || error == CpuError::memory;
  memory.set(record, word_of(is_fatal ? 0x80 : 0, static_cast<unsigned>(error)));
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

void ErrorState::keep(Archive& archive) {
  archive.list("standing", standing_, [&](std::string_view index, CpuError& error) {
    archive(index, error, CpuError::bad_setup, CpuError::long_cycle);
  });
}

unsigned ErrorState::code() const {
  if (!any()) return 0;
  if (has(CpuError::memory)) return static_cast<unsigned>(CpuError::memory);
  return static_cast<unsigned>(is_fatal() ? CpuError::cycle_monitor : standing_.front());
}

std::array<unsigned, 2> ErrorState::report() const {
  const auto bits_for = [&](CpuError error, unsigned bits) { return has(error) ? bits : 0; };
  // The CPU raises 9F as a FALS and 9B as a FAL, so each has its bit and its number.
  const CpuError numbered =
      has(CpuError::cycle_monitor) ? CpuError::cycle_monitor : CpuError::bad_setup;
  return {
      bits_for(CpuError::cycle_monitor, 0x8000) | bits_for(CpuError::memory, 0x0100) |
          bits_for(CpuError::bad_setup, 0x0080) | bits_for(CpuError::battery, 0x0020),
      bits_for(CpuError::long_cycle, 0x0400) | bits_for(numbered, static_cast<unsigned>(numbered))};
}

}  // namespace ttyplc::omron
