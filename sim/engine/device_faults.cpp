// The effects of PLC faults and machine faults. After every change they are calculated again from
// the active faults, so faults can end in any order.

#include <bit>
#include <utility>

#include "sim/engine/device.hpp"

namespace ttyplc {

Result<void> Device::inject(const FaultSpec& fault) {
  return faults_.add(fault).map([&] {
    // The fault turns the key only once. A host may still change the mode afterwards.
    if (fault.kind == FaultKind::mode_change) {
      if (key_before_fault_.empty()) key_before_fault_ = controller_->key();
      turn_key(fault.settings.get<std::string>("to"));
    }
    apply_faults();
  });
}

bool Device::clear(std::string_view fault) {
  const std::size_t count_before = faults_.active().size();
  faults_.remove(fault);
  apply_faults();
  return faults_.active().size() < count_before;
}

void Device::on_line_fault_fired(FaultKind kind) {
  plan_timers();
  if (!is_cut(kind)) return;
  for (Link* link : links_) link->on_faults_changed();
}

void Device::apply_faults() {
  const ActiveFault* slow = faults_.find(FaultKind::slow_scan);
  controller_->set_health(
      {.battery_is_low = faults_.find(FaultKind::battery_low) != nullptr,
       .is_broken = faults_.find(FaultKind::cpu_error) != nullptr,
       .slow_scan = slow == nullptr ? Duration{} : slow->spec.settings.get<Duration>("scan")});
  if (faults_.find(FaultKind::mode_change) == nullptr && !key_before_fault_.empty())
    turn_key(std::exchange(key_before_fault_, {}));
  apply_wiring_and_machine_faults();
  apply_power_faults();
  plan_timers();
  note_unscanned_change();
  for (Link* link : links_) link->on_faults_changed();
}

void Device::apply_wiring_and_machine_faults() {
  for (const Write& stuck : std::exchange(stuck_inputs_, {})) {
    const auto bit = static_cast<unsigned>(std::countr_zero(stuck.mask));
    refresh_inputs_among(Extent::of(bit_of(stuck.word, bit)));
  }
  stuck_outputs_.clear();

  std::vector<Fault> of_machine;
  for (const ActiveFault& fault : faults_.active()) {
    if (fault.spec.kind == FaultKind::machine)
      of_machine.push_back({fault.spec.type, fault.spec.settings});
    if (fault.spec.kind != FaultKind::stuck) continue;
    const Extent point = fault.spec.point.value_or(Extent{});
    (point.overlaps(spec_.model->inputs) ? stuck_inputs_ : stuck_outputs_)
        .push_back(Write::of(Bit{point.first}, fault.spec.settings.get<bool>("value")));
  }
  if (has_power_) {
    for (const Write& stuck : stuck_inputs_) stuck.apply(memory_);
  }
  if (machine_.mechanics) machine_.mechanics->set_faults(of_machine);
}

void Device::apply_power_faults() {
  const bool had_power = std::exchange(has_power_, faults_.find(FaultKind::power_loss) == nullptr);
  if (had_power && !has_power_) {
    controller_->power_off();
    note_restart();
  }
  if (!has_power_ && faults_.find(FaultKind::battery_low) != nullptr)
    controller_->lose_retained(context_.now);
  if (had_power || !has_power_) return;

  for (Link* link : links_) link->before_power_on();
  controller_->power_on();
  refresh_inputs_among(spec_.model->inputs);
  if (logic_ != nullptr) logic_->restart(memory_);
  note_restart();
}

}  // namespace ttyplc
