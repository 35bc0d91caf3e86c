#include "devices/omron/memory/error_state.hpp"

#include <algorithm>

#include "base/text.hpp"
#include "devices/api/logic_kit.hpp"

namespace ttyplc::omron {
namespace {

constexpr unsigned log_records = 7;
constexpr unsigned record_words = 3;
constexpr unsigned log_words = log_records * record_words;

bool stops_cpu(CpuError error) {
  return error == CpuError::cycle_monitor || error == CpuError::memory ||
         error > CpuError::fatal_alarm;
}

/// The CPU raises 9F as a FALS and 9B as a FAL.
bool is_fals(CpuError error) { return stops_cpu(error) && error != CpuError::memory; }
bool is_fal(CpuError error) {
  return error == CpuError::bad_setup || (error > CpuError::alarm && !stops_cpu(error));
}

void log(CpuError error, Memory& memory, const SystemAddresses& system,
         const Calendar::Fields& time) {
  constexpr unsigned keep_latest = 0;
  constexpr unsigned keep_first = 1;
  const unsigned style = memory.get(system.error_options) & 0xFU;
  unsigned used = std::min<unsigned>(memory.get(system.error_log), log_records);
  if (style != keep_latest && (style != keep_first || used == log_records)) return;
  if (used == log_records) {
    const std::span records = memory.words(system.error_log + 1, log_words);
    std::ranges::rotate(records, records.begin() + record_words);
    --used;
  }
  const Word record = system.error_log + 1 + (used * record_words);
  memory.set(record, word_of(stops_cpu(error) ? 0x80 : 0, low_byte(code_of(error))));
  memory.set(record + 1, word_of(time.minute, time.second));
  memory.set(record + 2, word_of(time.day, time.hour));
  memory.set(system.error_log, used + 1);
}

}  // namespace

CpuError alarm_of(unsigned number, bool is_fatal) {
  return static_cast<CpuError>(code_of(is_fatal ? CpuError::fatal_alarm : CpuError::alarm) +
                               to_bcd(number));
}

void ErrorState::clear_alarms() {
  std::erase_if(active_, [](CpuError error) { return error > CpuError::alarm && is_fal(error); });
}

bool ErrorState::has_fatal() const { return std::ranges::any_of(active_, stops_cpu); }

void ErrorState::raise(CpuError error, Memory& memory, const SystemAddresses& system,
                       const Calendar::Fields& time) {
  if (has(error)) return;
  active_.push_back(error);
  log(error, memory, system, time);
}

void ErrorState::clear_log(Memory& memory, const SystemAddresses& system) {
  std::ranges::fill(memory.words(system.error_log, 1 + log_words), 0);
}

bool ErrorState::has(CpuError error) const { return std::ranges::count(active_, error) > 0; }

void ErrorState::serialize(Archive& archive) {
  archive.list("standing", active_, [&](std::string_view index, CpuError& error) {
    archive(index, error, CpuError::bad_setup, CpuError::last);
  });
}

unsigned ErrorState::code() const {
  if (!any()) return 0;
  if (has(CpuError::memory)) return static_cast<unsigned>(CpuError::memory);
  return low_byte(
      code_of(is_fatal() ? *std::ranges::find_if(active_, stops_cpu) : active_.front()));
}

std::array<unsigned, 2> ErrorState::report() const {
  const auto fals = std::ranges::find_if(active_, is_fals);
  const auto fal = std::ranges::find_if(active_, is_fal);
  const auto numbered = fals != active_.end() ? fals : fal;
  const auto bits_if = [](bool is_so, unsigned bits) { return is_so ? bits : 0; };
  return {bits_if(fals != active_.end(), 0x8000) | bits_if(has(CpuError::memory), 0x0100) |
              bits_if(fal != active_.end(), 0x0080) | bits_if(has(CpuError::battery), 0x0020),
          bits_if(has(CpuError::long_cycle), 0x1000) |
              (numbered == active_.end() ? 0 : low_byte(code_of(*numbered)))};
}

}  // namespace ttyplc::omron
