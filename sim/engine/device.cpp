#include "sim/engine/device.hpp"

namespace ttyplc {

Device::Device(const DeviceSpec& spec, std::uint64_t seed, Journal& journal)
    : name_(spec.name),
      journal_(journal),
      controller_(spec.model->build(spec.settings)),
      terminals_(0) {
  if (spec.machine != nullptr) {
    Wiring wiring = spec.new_wiring();
    machine_ = spec.machine->build(spec.machine_settings, wiring, Random(seed, name_)).value();
    inputs_ = wiring.inputs();
    outputs_ = wiring.outputs();
    terminals_ = Memory(wiring.terminal_words());
  }
  for (const Write& write : spec.memory) write.apply(controller_->memory());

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
  if (!machine_.mechanics) return;

  Memory& memory = controller_->memory();
  machine_.mechanics->step(terminals_, elapsed);
  for (const Word word : inputs_) memory.set(word, terminals_.get(word));
  if (controller_->runs_program()) machine_.logic->scan(memory, elapsed, *this);
  for (const Word word : outputs_) terminals_.set(word, memory.get(word));
}

void Device::tell(Severity severity, std::string text) {
  journal_.record(now_, name_, severity, text);
}

}  // namespace ttyplc
