#include "devices/melsec/program/timers.hpp"

#include <algorithm>
#include <utility>

namespace ttyplc::melsec {
namespace {

/// If this bit is on in a set value, the other bits hold twice the number of a D register.
constexpr unsigned in_register = 0x8000;

}  // namespace

Timers::Timers(const ListProgram& program, const TimerRanges& ranges, Rack& rack)
    : ranges_(ranges),
      rack_(rack),
      memory_(rack.cpu.memory()),
      is_reset_(rack.cpu.profile().tn.count + rack.cpu.profile().cn.count) {
  for (const Instruction& instruction : program.instructions) {
    if (instruction.op != Op::out || instruction.operand_count != 2) continue;
    const Operand& coil = instruction.operands[0];
    const Operand& preset = instruction.operands[1];
    const bool is_timer = coil.is(AreaKind::tn);
    const unsigned number = coil.device.number;
    const Driven driven{
        .is_timer = is_timer,
        .number = number,
        .preset = static_cast<std::uint16_t>(
            preset.is(AreaKind::d) ? in_register + (2 * preset.device.number) : preset.value),
        .step = CpuParameters::first_set_value + index_of(coil),
        .value = coil.device.area->word(number),
        .contact = coil.contact,
        .coil = coil.coil};
    std::erase_if(driven_, [&](const Driven& other) { return other.step == driven.step; });
    driven_.push_back(driven);
  }
  write_presets();
}

void Timers::write_presets() {
  for (const Driven& driven : driven_) rack_.set(Space::main_program, driven.step, driven.preset);
}

int Timers::preset_of(const Driven& driven) {
  const std::uint16_t entry = rack_.get(Space::main_program, driven.step);
  if (entry < in_register) return entry;
  const Area& registers = rack_.cpu.profile().d;
  return memory_.get_signed(registers.word((entry - in_register) / 2 % registers.count));
}

unsigned Timers::index_of(const Operand& target) const {
  return (target.is(AreaKind::tn) ? 0 : rack_.cpu.profile().tn.count) + target.device.number;
}

void Timers::note_reset(const Operand& target) { is_reset_[index_of(target)] = 1; }

/// A counter's input that stays on through the reset is no new edge.
void Timers::finish_reset(Driven& driven) {
  driven.part_tick = {};
  driven.coil_was_on = memory_.get(driven.coil);
  memory_.set(driven.coil, false);
}

void Timers::update(Duration elapsed) {
  for (Driven& driven : driven_) {
    if (std::exchange(is_reset_[driven.step - CpuParameters::first_set_value], 0) != 0) {
      finish_reset(driven);
    } else if (driven.is_timer) {
      update_timer(driven, elapsed);
    } else {
      update_counter(driven);
    }
  }
}

void Timers::update_timer(Driven& timer, Duration elapsed) {
  const Word value = timer.value;
  const Bit contact = timer.contact;
  const bool is_retentive = timer.number >= ranges_.first_retentive;
  if (!memory_.get(timer.coil)) {
    if (is_retentive) return;
    timer.part_tick = {};
    memory_.set(value, 0);
    memory_.set(contact, false);
    return;
  }
  const Duration tick = timer.number >= ranges_.first_fast && !is_retentive ? 10ms : 100ms;
  timer.part_tick += elapsed;
  if (timer.part_tick < tick || memory_.get(contact)) {
    if (memory_.get(contact)) timer.part_tick = {};
    return;
  }
  const std::int64_t reached = memory_.get_signed(value) + (timer.part_tick / tick);
  timer.part_tick %= tick;
  const int preset = preset_of(timer);
  memory_.set(value, std::min<std::int64_t>(reached, preset > 0 ? preset : INT16_MAX));
  memory_.set(contact, preset > 0 && reached >= preset);
}

void Timers::update_counter(Driven& counter) {
  const Word value = counter.value;
  const Bit contact = counter.contact;
  const bool is_on = memory_.get(counter.coil);
  if (std::exchange(counter.coil_was_on, is_on) || !is_on || memory_.get(contact)) return;
  const int preset = std::max(preset_of(counter), 1);
  memory_.set(value, std::min(memory_.get_signed(value) + 1, preset));
  memory_.set(contact, memory_.get_signed(value) == preset);
}

void Timers::restart() {
  std::ranges::fill(is_reset_, 0);
  for (Driven& driven : driven_) {
    driven.part_tick = {};
    // A latched counter must not count again if its input stayed on during the restart.
    driven.coil_was_on &= memory_.get(driven.value) != 0;
  }
}

void Timers::Driven::serialize(Archive& archive) {
  archive("part_tick", part_tick);
  archive("coil_was_on", coil_was_on);
}

void Timers::serialize(Archive& archive) {
  std::span driven(driven_);
  archive.list("driven", driven);
}

}  // namespace ttyplc::melsec
