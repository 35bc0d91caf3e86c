#include "sim/engine/device.hpp"

#include <array>

namespace ttyplc {

Device::Device(const DeviceSpec& spec, std::uint64_t seed, WorldContext& context, Journal& journal)
    : spec_(spec),
      context_(context),
      now_(context.now),
      journal_(journal),
      controller_(spec.model->build(spec.settings, spec.program.get())),
      memory_(controller_->memory()),
      terminals_(memory_.size()),
      faults_(spec, seed, now_, journal) {
  for (const Word word : controller_->built_in_inputs()) inputs_.push_back({word});
  if (spec.machine != nullptr) wire_machine(seed);
  if (controller_->logic() != nullptr) machine_.logic.reset();
  logic_ = machine_.logic ? machine_.logic.get() : controller_->logic();
  if (logic_ != nullptr) logic_->respect(forces_);
  for (const Write& write : spec.memory) {
    write.apply(memory_);
    write.apply(terminals_);
  }
  if (!spec.retained.empty()) {
    Archive archive(spec.retained);
    controller_->serialize_retained(archive);
  }
  for (const std::string_view fault : machine_.first_faults)
    inject(prepare_fault(spec, fault, {}).value());

  // A host meets a PLC that is already past its first scan.
  scan_in_no_time();
  scan_in_no_time();
  scan_end_ = now_ + controller_->scan_time();
}

void Device::wire_machine(std::uint64_t seed) {
  Wiring wiring = spec_.new_wiring();
  machine_ = spec_.machine->build(spec_.machine_settings, wiring, Random(seed, name())).value();
  outputs_ = wiring.outputs();
  pulse_counts_ = wiring.pulse_counts();
  for (const Word word : wiring.inputs()) {
    if (Extent::of(word).overlaps(spec_.model->inputs)) inputs_.push_back({word});
  }
  // A sensor that is wired to a relay leaves the rest of that word to the program.
  for (const Tag& tag : wiring.tags()) {
    if (!tag.is_driven || tag.extent().overlaps(spec_.model->inputs)) continue;
    inputs_.push_back(tag.type == TagType::bit ? Write::of(Bit{tag.extent().first}, false)
                                               : Write{tag.address.word});
  }
}

std::string_view Device::mode_name() const { return has_power_ ? controller_->mode_name() : "OFF"; }

std::vector<Lamp> Device::lamps() const {
  std::vector<Lamp> lamps = controller_->lamps();
  for (Lamp& lamp : lamps) lamp.lit &= has_power_;
  return lamps;
}

void Device::finish_scan() {
  scan(scan_end_ - scan_start_);
  scan_start_ = scan_end_;
  scan_end_ += controller_->scan_time();
}

void Device::scan_in_no_time() { scan(Duration{}); }

void Device::scan(Duration elapsed) {
  ++context_.scans;
  is_disturbed_ = false;
  unseen_release_.mask = 0;
  if (machine_.mechanics) machine_.mechanics->step(terminals_, elapsed);
  if (has_power_) {
    controller_->begin_scan(now_, elapsed, *this);
    refresh_inputs();
    hold();
    if (logic_ != nullptr && controller_->runs_program()) {
      logic_->scan(memory_, elapsed, *this);
      hold();
    }
  }
  const bool drives_outputs = has_power_ && !controller_->has_fatal_error();
  for (const Word word : outputs_) terminals_.set(word, drives_outputs ? memory_.get(word) : 0);
  for (const Word word : pulse_counts_) terminals_.set(word, memory_.get(word));
  for (const Write& write : stuck_outputs_) write.apply(terminals_);
}

void Device::refresh_inputs() {
  for (Write input : inputs_) {
    input.value = terminals_.get(input.word) & input.mask;
    input.apply(memory_);
  }
  if (machine_.mechanics) machine_.mechanics->distort(memory_, terminals_);
}

void Device::hold() {
  for (const Write& write : stuck_inputs_) write.apply(memory_);
  controller_->hold_forced_bits();
  hold_by_hand();
}

void Device::hold_by_hand() {
  for (const Write& write : forces_) write.apply(memory_);
}

void Device::log(Severity severity, std::string text) {
  constexpr std::array topics{Topic::news, Topic::warning, Topic::alarm, Topic::handshake};
  journal_.record(now_, name(), topics.at(static_cast<std::size_t>(severity)), text);
}

void Device::set(std::span<const Write> writes) {
  for (const Write& write : writes) {
    if (has_power_) write.apply(memory_);
    if (Extent::of(write.word).overlaps(spec_.model->inputs)) write.apply(terminals_);
  }
  if (has_power_) hold();
  is_disturbed_ = true;
}

void Device::press(Bit bit, Instant until) {
  const Write write = Write::of(bit, false);
  const auto is_same = [&](const Write& other) {
    return other.word == write.word && other.mask == write.mask;
  };
  const bool is_down = std::erase_if(later_writes_, [&](const LaterWrite& later) {
                         return is_same(later.write);
                       }) > 0;
  // A scan must see a button come up, or two presses in a row would be one long one.
  const bool comes_up = is_down && Extent::of(bit).overlaps(spec_.model->inputs);
  if (comes_up && is_disturbed_) scan_in_no_time();
  if (comes_up) set({&write, 1});
  if (comes_up || is_same(unseen_release_)) scan_in_no_time();
  set(std::array{Write::of(bit, true)});
  later_writes_.push_back({until, write});
  plan_timers();
}

void Device::force(std::span<const Write> writes) {
  for (const Write& write : writes) {
    auto same_word = std::ranges::find(forces_, write.word, &Write::word);
    if (same_word == forces_.end()) same_word = forces_.insert(same_word, {write.word, 0, 0});
    same_word->mask |= write.mask;
    same_word->value = static_cast<std::uint16_t>((same_word->value & ~write.mask) | write.value);
  }
  if (has_power_) hold();
  is_disturbed_ = true;
}

void Device::release(Extent extent) {
  for (Write& force : forces_) {
    for (unsigned bit = 0; bit < bits_per_word; ++bit) {
      const Extent one = Extent::of(bit_of(force.word, bit));
      if (!one.overlaps(extent) || (force.mask & (1U << bit)) == 0) continue;
      force.mask = static_cast<std::uint16_t>(force.mask & ~(1U << bit));
      refresh_inputs_among(one);
    }
    force.value &= force.mask;
  }
  std::erase_if(forces_, [](const Write& force) { return force.mask == 0; });
  is_disturbed_ = true;
}

void Device::turn_key(std::string_view mode) {
  controller_->turn_key(mode);
  is_disturbed_ = true;
}

/// An input that is wired to no machine is not refreshed by the scan.
void Device::refresh_inputs_among(Extent extent) {
  if (has_power_ && extent.overlaps(spec_.model->inputs)) memory_.copy(extent, terminals_);
}

void Device::plan_timers() {
  context_.agenda.note_change(spec_.line);
  next_timer_ = faults_.next_end();
  for (const LaterWrite& later : later_writes_) next_timer_ = std::min(next_timer_, later.time);
}

void Device::run_timers() {
  std::erase_if(later_writes_, [&](const LaterWrite& later) {
    if (later.time > now_) return false;
    set({&later.write, 1});
    unseen_release_ = later.write;
    return true;
  });
  if (faults_.next_end() <= now_) {
    faults_.end_those_due();
    follow_faults();
  }
  plan_timers();
}

void Device::LaterWrite::serialize(Archive& archive) {
  archive("time", time);
  write.serialize(archive);
}

void Device::serialize(Archive& archive) {
  archive("faults", faults_);
  if (archive.is_loading()) follow_wiring_and_machine();
  archive("has_power", has_power_);

  archive("key_turned_from", key_turned_from_);

  archive("controller", *controller_);
  if (machine_.mechanics) archive("mechanics", *machine_.mechanics);
  if (logic_ != nullptr) archive("logic", *logic_);
  archive("terminals", terminals_.words());
  archive("scan_start", scan_start_);
  archive("scan_end", scan_end_);
  archive.require(scan_start_ <= now_ && scan_end_ >= now_ && scan_end_ != never, "scan_end");
  archive("is_disturbed", is_disturbed_);
  archive("tally", request_counts_);

  archive.list("forces", forces_);
  for (const Write& force : forces_) archive.require(force.word.index < memory_.size(), "forces");
  archive.added("unseen_release/word", unseen_release_.word.index);
  archive.added("unseen_release/mask", unseen_release_.mask);
  archive.list("later_writes", later_writes_);
  for (const LaterWrite& later : later_writes_)
    archive.require(later.write.word.index < memory_.size(), "later_writes");
  plan_timers();
}

}  // namespace ttyplc
