#include "sim/engine/device.hpp"

namespace ttyplc {

Device::Device(const DeviceSpec& spec, std::uint64_t seed, Journal& journal)
    : name_(spec.name),
      journal_(journal),
      controller_(spec.model->build(spec.settings)),
      terminals_(controller_->memory().size()),
      inputs_(controller_->built_in_inputs()) {
  if (spec.machine != nullptr) {
    Wiring wiring = spec.new_wiring();
    machine_ = spec.machine->build(spec.machine_settings, wiring, Random(seed, name_)).value();
    inputs_.insert(inputs_.end(), wiring.inputs().begin(), wiring.inputs().end());
    outputs_ = wiring.outputs();
  }
  for (const Write& write : spec.memory) {
    write.apply(controller_->memory());
    write.apply(terminals_);
  }

  // A host meets a PLC that is already past its first scan.
  scan_in_no_time(Instant{});
  scan_in_no_time(Instant{});
  scan_end_ = Instant{} + controller_->scan_time();
}

void Device::finish_scan() {
  scan(scan_end_, scan_end_ - scan_start_);
  scan_start_ = scan_end_;
  scan_end_ += controller_->scan_time();
}

void Device::scan_in_no_time(Instant now) { scan(now, Duration{}); }

void Device::scan(Instant now, Duration elapsed) {
  now_ = now;
  controller_->begin_scan(now, elapsed);
  Memory& memory = controller_->memory();
  if (machine_.mechanics) machine_.mechanics->step(terminals_, elapsed);
  for (const Word word : inputs_) memory.set(word, terminals_.get(word));
  controller_->hold_forced_bits();
  if (machine_.logic && controller_->runs_program()) {
    machine_.logic->scan(memory, elapsed, *this);
    controller_->hold_forced_bits();
  }
  for (const Word word : outputs_) terminals_.set(word, memory.get(word));
}

void Device::tell(Severity severity, std::string text) {
  journal_.record(now_, name_, severity, text);
}

}  // namespace ttyplc
