#include "devices/sequencer/sequence.hpp"

#include <algorithm>

#include "base/text.hpp"

namespace ttyplc::sequencer {
namespace {

/// Lists the bits in `mask`, such as "I1, not I4".
std::string list_bits(char letter, unsigned mask, unsigned on) {
  std::vector<std::string> names;
  for (unsigned bit = 0; bit < terminal_count; ++bit) {
    if (((mask >> bit) & 1U) != 0)
      names.push_back(fmt::format("{}{}{}", ((on >> bit) & 1U) != 0 ? "" : "not ", letter, bit));
  }
  return names.empty() ? "none" : join(names, ", ");
}

}  // namespace

std::string_view Sequence::state_name() const {
  if (is_running()) return "RUN";
  return has_timed_out() ? "TIMEOUT" : "STOP";
}

void Sequence::wait_at(unsigned number) {
  memory_.set(step_number, number);
  is_met_ = false;
  waited_ = {};
}

void Sequence::start() {
  if (is_running()) return;
  wait_at(has_timed_out() ? memory_.get(step_number) : 1);
  memory_.set(running, true);
  memory_.set(timed_out, false);
}

void Sequence::stop() {
  wait_at(0);
  memory_.set(status, 0);
  memory_.set(outputs, 0);
}

void Sequence::scan(Memory& /*memory*/, Duration elapsed, Logger& logger) {
  const unsigned number = std::max<unsigned>(memory_.get(step_number), 1);
  if (number > eeprom_.count()) {
    stop();
    return;
  }
  const Step step = eeprom_.step(number - 1);
  const unsigned input_bits = memory_.get(inputs);
  waited_ += elapsed;
  if (!is_met_ && step.is_met(input_bits, std::min<unsigned>(memory_.get(analog_input), 255))) {
    is_met_ = true;
    waited_ = {};
  }
  if (is_met_ && waited_ >= step.delay()) {
    finish(step, number, logger);
  } else if (const auto limit = step.timeout(); limit && waited_ >= *limit) {
    memory_.set(running, false);
    memory_.set(timed_out, true);
    logger.log(
        Severity::alarm,
        fmt::format("step {} timed out after {}, waiting for {}", number, format_duration(*limit),
                    list_bits('I', (input_bits ^ step.expected) & step.mask, step.expected)));
  }
}

void Sequence::finish(const Step& step, unsigned number, Logger& logger) {
  if (memory_.get(outputs) != step.outputs) {
    logger.log(Severity::news, fmt::format("step {}: outputs {}", number,
                                           list_bits('O', step.outputs, step.outputs)));
  }
  memory_.set(outputs, step.outputs);
  wait_at((number % eeprom_.count()) + 1);
  if (number < eeprom_.count()) return;
  memory_.set(cycle_count, memory_.get(cycle_count) + 1);
  if (eeprom_.has(Eeprom::Option::repeat)) return;
  memory_.set(running, false);  // the last step's outputs stay on
  wait_at(0);
}

void Sequence::restart(const Memory& /*memory*/) {
  stop();
  if (eeprom_.has(Eeprom::Option::autostart)) start();
}

void Sequence::serialize(Archive& archive) {
  archive("is_met", is_met_);
  archive("waited", waited_);
}

}  // namespace ttyplc::sequencer
