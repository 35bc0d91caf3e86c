#include "devices/omron/memory/cpu.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "base/text.hpp"
#include "devices/omron/memory/port_setup.hpp"

namespace ttyplc::omron {
namespace {

constexpr Duration usual_cycle_limit = 120ms;
constexpr Duration long_cycle = 100ms;

std::optional<Duration> parse_cycle_limit(unsigned word) {
  constexpr std::array<Duration, 3> units{10ms, 100ms, 1s};
  if (high_byte(word) == 0) return usual_cycle_limit;
  const auto count = from_bcd(low_byte(word));
  if (high_byte(word) > units.size() || !count) return std::nullopt;
  return *count * units.at(high_byte(word) - 1);
}

/// A control bit asks for something once, and the CPU turns it off.
bool take(Memory& memory, Bit bit) {
  const bool was_on = memory.get(bit);
  memory.set(bit, false);
  return was_on;
}

}  // namespace

std::string_view to_string(Mode mode) {
  constexpr std::array<std::string_view, 3> names{"PROGRAM", "MONITOR", "RUN"};
  return names.at(static_cast<std::size_t>(mode));
}

Cpu::Cpu(const CpuProfile& profile, Mode mode, Duration program_time)
    : profile_(profile),
      system_(SystemAddresses::of(profile)),
      memory_(profile.memory_words()),
      mode_(mode),
      program_time_(program_time) {}

bool Cpu::is_protected() const { return (memory_.get(system_.protection) & 0xFU) == 1; }

Duration Cpu::cycle_time() const {
  return is_operating() ? std::max({program_time_, min_cycle_, health_.slow_scan}) : program_time_;
}

void Cpu::set_mode(Mode mode) {
  const Mode before = std::exchange(mode_, mode);
  if (before == mode) return;
  const bool starts_or_stops = before == Mode::program || mode == Mode::program;
  if (mode == Mode::run || (starts_or_stops && !memory_.get(system_.hold_forces))) release_all();
  if (starts_or_stops && !memory_.get(system_.hold_io)) clear_io_memory();
  if (before == Mode::program) was_operating_ = false;  // even if no cycle came between
}

void Cpu::clear_io_memory() {
  memory_.clear(profile_.ir.start, profile_.ir.word(profile_.ir.first_sr));
  memory_.clear(profile_.lr.start, profile_.lr.end());
}

void Cpu::force(Bit bit, std::optional<bool> state) {
  if (state) {
    forced_[bit.index] = *state;
    memory_.set(bit, *state);
  } else {
    forced_.erase(bit.index);
  }
}

void Cpu::hold_forced_bits() {
  for (const auto& [index, state] : forced_) memory_.set(Bit{index}, state);
  if (errors_.is_fatal()) {
    const Word first_output = profile_.ir.word(profile_.io_words);
    memory_.clear(first_output, first_output + profile_.io_words);
  }
}

void Cpu::begin_cycle(Instant now, Duration elapsed) {
  const bool starts_operation = is_operating() && !was_operating_;
  cycle_start_ = now;
  obey_control_bits();
  serve_clock(now, elapsed);
  check_setup(now, starts_operation);
  check_health(now);
  if (is_operating()) watch_cycle(now);
  show_flags(now, starts_operation);
  has_started_or_stopped_ = std::exchange(was_operating_, is_operating()) != is_operating();
}

void Cpu::set_health(const Health& health) {
  // Clearing a fault also clears its error.
  if (!health.battery_is_low) errors_.clear(CpuError::battery);
  if (!health.is_broken) errors_.clear(CpuError::memory);
  if (health.slow_scan < health_.slow_scan) {
    errors_.clear(CpuError::cycle_monitor);
    errors_.clear(CpuError::long_cycle);
  }
  health_ = health;
}

void Cpu::check_health(Instant now) {
  const bool minds_battery = (memory_.get(system_.error_options) & 0xF000U) == 0;
  if (health_.battery_is_low && minds_battery) raise(CpuError::battery, now);
  if (health_.is_broken) raise(CpuError::memory, now);
}

void Cpu::power_off() {
  const unsigned options = memory_.get(system_.startup_hold);
  const bool keeps_io = (options & 0x0F00U) == 0x0100 && memory_.get(system_.hold_io);
  const bool keeps_forces = (options & 0xF000U) == 0x1000 && memory_.get(system_.hold_forces);
  if (!keeps_io) clear_io_memory();
  if (!keeps_forces) release_all();
  memory_.clear(profile_.ir.word(profile_.ir.first_sr), profile_.ir.end());
  memory_.set(system_.hold_io, keeps_io);
  memory_.set(system_.hold_forces, keeps_forces);
  memory_.clear(profile_.ar.start, system_.clock);
  memory_.set(system_.power_offs,
              to_bcd((from_bcd(memory_.get(system_.power_offs)).value_or(0) + 1) % 10000));
  errors_.clear();
  is_powering_up_ = true;
  was_operating_ = false;
}

void Cpu::lose_retained(Instant now) {
  memory_.clear(profile_.ir.start, profile_.dm.word(profile_.dm.gap_end));  // the rest is in flash
  release_all();
  calendar_ = Calendar(now);
}

void Cpu::power_on() {
  constexpr unsigned last_mode = 1;
  constexpr unsigned given_mode = 2;
  const unsigned choice = high_byte(memory_.get(system_.startup_mode));
  const unsigned given = low_byte(memory_.get(system_.startup_mode));
  if (choice != last_mode)
    mode_ = choice == given_mode && given <= 2 ? static_cast<Mode>(given) : Mode::run;
  if (mode_ == Mode::run) release_all();
}

void Cpu::serialize(Archive& archive) {
  archive("memory", memory_.words());
  archive("mode", mode_, Mode::program, Mode::run);
  archive("forced", forced_);
  archive.require(forced_.empty() || forced_.rbegin()->first < memory_.size() * bits_per_word,
                  "forced");
  archive("health", health_);
  archive("errors", errors_);
  archive("calendar", calendar_);
  archive("is_powering_up", is_powering_up_);
  archive("was_operating", was_operating_);
  archive("least_cycle", min_cycle_);
  archive("cycle_limit", cycle_limit_);
  archive("longest_cycle", longest_cycle_);
}

void Cpu::serialize_retained(Archive& archive) {
  for (const Area* kept : {&profile_.hr, &profile_.tim, &profile_.tf, &profile_.dm})
    archive(kept->name, memory_.words(kept->start, kept->end().index - kept->start.index));
  archive("power_offs", memory_.words(system_.power_offs, 1));
}

void Cpu::obey_control_bits() {
  if (take(memory_, system_.reset_error_log)) ErrorState::clear_log(memory_, system_);
  if (take(memory_, system_.reset_setup) && mode_ == Mode::program)
    memory_.clear(system_.startup_mode, profile_.dm.end());
}

/// The PC Setup has three groups: read at power-on, when operation starts, and all the time.
void Cpu::check_setup(Instant now, bool starts_operation) {
  const auto judge = [&](unsigned group, bool is_good) {
    memory_.set(system_.bad_setup_flags + group, !is_good);
    if (!is_good) raise(CpuError::bad_setup, now);
  };
  if (std::exchange(is_powering_up_, false)) {
    judge(0, high_byte(memory_.get(system_.startup_mode)) <= 2 &&
                 low_byte(memory_.get(system_.startup_mode)) <= 2);
  }
  if (starts_operation) {
    const auto min_ms = from_bcd(memory_.get(system_.min_cycle));
    const auto limit = parse_cycle_limit(memory_.get(system_.cycle_monitor));
    min_cycle_ = min_ms.value_or(0) * 1ms;
    cycle_limit_ = limit.value_or(usual_cycle_limit);
    longest_cycle_ = {};
    judge(1, min_ms && limit);
  }
  judge(2,
        PortSetup::read(memory_, system_.rs232c) && PortSetup::read(memory_, system_.peripheral));
}

void Cpu::watch_cycle(Instant now) {
  const Duration cycle = cycle_time();
  longest_cycle_ = std::max(longest_cycle_, cycle);
  const auto tenths_of_ms = [](Duration span) {
    return to_bcd(static_cast<unsigned>(std::min<Duration::rep>(span / 100us, 9999)));
  };
  memory_.set(system_.longest_cycle, tenths_of_ms(longest_cycle_));
  memory_.set(system_.latest_cycle, tenths_of_ms(cycle));

  const bool minds_long_cycles = (memory_.get(system_.error_options) & 0x0F00U) == 0;
  if (cycle > long_cycle && minds_long_cycles) raise(CpuError::long_cycle, now);
  if (cycle > cycle_limit_) raise(CpuError::cycle_monitor, now);
}

void Cpu::serve_clock(Instant now, Duration elapsed) {
  const std::span words = memory_.words(system_.clock, 5);
  if (take(memory_, system_.set_clock)) {
    memory_.set(system_.stop_clock, false);
    calendar_.set({high_byte(words[3]), low_byte(words[3]), high_byte(words[2]), low_byte(words[2]),
                   high_byte(words[1]), low_byte(words[1]), low_byte(words[4])},
                  now);
  }
  if (take(memory_, system_.round_clock)) calendar_.round_to_minute(now);
  if (memory_.get(system_.stop_clock)) {
    calendar_.hold(elapsed);
    return;
  }
  const Calendar::Fields time = calendar_.read(now);
  const std::array<unsigned, 5> clock{
      word_of(time.hour, time.minute), word_of(time.minute, time.second),
      word_of(time.day, time.hour), word_of(time.year, time.month), time.weekday};
  for (unsigned i = 0; i < clock.size(); ++i) memory_.set(system_.clock + i, clock.at(i));
}

void Cpu::show_flags(Instant now, bool is_first_cycle) {
  memory_.set(system_.status_flags, errors_.code());
  memory_.set(system_.battery_low, health_.battery_is_low);
  memory_.set(system_.is_cycle_long, errors_.has(CpuError::long_cycle));
  memory_.set(system_.always_on, true);
  memory_.set(system_.first_cycle, is_first_cycle);

  const auto pulse = [&](Duration period) { return now.time_since_epoch() % period >= period / 2; };
  memory_.set(system_.slow_pulses, pulse(1min));
  memory_.set(system_.slow_pulses + 1, pulse(20ms));
  memory_.set(system_.pulses, pulse(100ms));
  memory_.set(system_.pulses + 1, pulse(200ms));
  memory_.set(system_.pulses + 2, pulse(1s));
}

}  // namespace ttyplc::omron
