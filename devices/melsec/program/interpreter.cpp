#include "devices/melsec/program/interpreter.hpp"

#include <algorithm>

namespace ttyplc::melsec {
namespace {

constexpr std::size_t deepest = 5;
/// The watchdog's 200 ms, at a third of a microsecond for each instruction.
constexpr std::uint64_t max_work = 600'000;
constexpr std::uint64_t work_of_error = 100;

}  // namespace

Interpreter::Interpreter(const ListProgram& program, const Setup& setup, Rack& rack)
    : ProgramLogic(program),
      program_(program),
      stops_at_error_(setup.stops_at_error),
      rack_(rack),
      memory_(rack.cpu.memory()),
      annunciator_bits_(Extent::between(rack.cpu.profile().f.start, rack.cpu.profile().f.end())),
      timers_(program, setup.timers, rack),
      writes_to_link_unit_(std::ranges::any_of(program.instructions, [](const Instruction& each) {
        return each.form != nullptr && each.form->handle == write_module;
      })) {}

void Interpreter::scan(Memory& /*memory*/, Duration elapsed, Logger& logger) {
  logger_ = &logger;
  next_ = counted_to_ = work_ = levels_off_ = 0;
  calls_.clear();
  loops_.clear();
  memory_.set(rack_.cpu.special().has_operation_error, false);
  try {
    run();
    timers_.update(elapsed);
  } catch (const FatalError& error) {
    rack_.cpu.stop_for(error.code);
    log(logger, Severity::alarm, next_ - 1,
        fmt::format("{}. The CPU stops with error {}", error.why, static_cast<int>(error.code)));
  }
}

void Interpreter::run() {
  const std::span code = program_.instructions;
  Results results;
  auto& [blocks, branches] = results;
  while (next_ < code.size()) {
    const Instruction& instruction = code[next_++];
    switch (instruction.op) {
      case Op::load: blocks.push(conducts(instruction)); break;
      case Op::and_with: blocks.and_top(conducts(instruction)); break;
      case Op::or_with: blocks.or_top(conducts(instruction)); break;
      case Op::and_block: blocks.and_top(blocks.pop()); break;
      case Op::or_block: blocks.or_top(blocks.pop()); break;
      case Op::push: branches.push(blocks.top()); break;
      case Op::read: blocks.set_top(branches.top()); break;
      case Op::pop: blocks.set_top(branches.pop()); break;
      case Op::call: call(instruction, results); break;
      case Op::back: results = come_back(); break;
      default:
        act(instruction, blocks.top() && levels_off_ == 0);
        if (has_forces()) hold_forces(memory_);
    }
  }
}

bool Interpreter::conducts(const Instruction& contact) {
  return contact.relation ? compare(contact) : memory_.get(contact.bit) != contact.is_inverted;
}

bool Interpreter::compare(const Instruction& comparison) {
  try {
    return compares(comparison, memory_);
  } catch (const OperationError& error) {
    note(error);
    return false;
  }
}

void Interpreter::act(const Instruction& instruction, bool is_on) {
  const auto was = [&] { return was_on(next_ - 1, is_on); };
  if (instruction.is_pulse) is_on = !was() && is_on;
  switch (instruction.op) {
    case Op::out:
      memory_.set(instruction.bit, is_on);
      if (is_on && annunciator_bits_.overlaps(Extent::of(instruction.bit)))
        rack_.cpu.annunciators().add(instruction.operands[0].device.number);
      break;
    case Op::on_rise: memory_.set(instruction.bit, !was() && is_on); break;
    case Op::on_fall: memory_.set(instruction.bit, was() && !is_on); break;
    case Op::data:
      if (is_on) execute(instruction);
      break;
    case Op::master_control:
      memory_.set(instruction.bit, is_on);
      if (!is_on) levels_off_ |= 1U << instruction.number;
      break;
    case Op::jump_later:
      if (was() && is_on) go_to(instruction.number);
      break;
    case Op::jump_if:
      if (is_on) go_to(instruction.number);
      break;
    default: steer(instruction);
  }
}

void Interpreter::execute(const Instruction& instruction) {
  try {
    Execution execution(instruction, rack_);
    instruction.form->handle(execution);
    work_ += execution.work;
    if (execution.has_reset_timer) timers_.note_reset(instruction.operands[0]);
  } catch (const OperationError& error) {
    note(error);
  }
}

/// After the RET, the caller's rung continues with the logic results that it had before the call.
void Interpreter::call(const Instruction& instruction, Results results) {
  const bool is_on = results.blocks.top() && levels_off_ == 0;
  if ((instruction.is_pulse && was_on(next_ - 1, is_on)) || !is_on) return;
  enter(calls_, "CALL", {.resume = next_, .callers = results});
  go_to(instruction.number);
}

Interpreter::Results Interpreter::come_back() {
  if (calls_.empty())
    throw FatalError{CpuError::pairing, "no CALL led here. End the main program with FEND"};
  const Frame frame = calls_.back();
  calls_.pop_back();
  go_to(frame.resume);
  return frame.callers;
}

void Interpreter::steer(const Instruction& instruction) {
  switch (instruction.op) {
    case Op::master_reset: levels_off_ &= (1U << instruction.number) - 1; break;
    case Op::jump: go_to(instruction.number); break;
    case Op::loop: begin_loop(instruction); break;
    case Op::next: end_loop(); break;
    case Op::end:
      if (!calls_.empty()) throw FatalError{CpuError::pairing, "a CALL has had no RET"};
      if (!loops_.empty()) throw FatalError{CpuError::pairing, "a jump has left a FOR loop"};
      go_to(program_.instructions.size());
      break;
    default: break;
  }
}

void Interpreter::begin_loop(const Instruction& instruction) {
  std::int64_t turns = 1;
  try {
    turns = value_of(instruction.operands[0], memory_, bits_per_word);
  } catch (const OperationError& error) {
    note(error);
  }
  enter(loops_, "FOR", {next_, turns});
}

void Interpreter::end_loop() {
  if (loops_.empty()) throw FatalError{CpuError::pairing, "no FOR led here"};
  if (--loops_.back().turns_left > 0) {
    go_to(loops_.back().resume);
  } else {
    loops_.pop_back();
  }
}

void Interpreter::enter(std::vector<Frame>& frames, std::string_view name, const Frame& frame) {
  if (frames.size() == deepest)
    throw FatalError{CpuError::pairing, fmt::format("{} may be {} deep", name, deepest)};
  frames.push_back(frame);
}

/// Only a jump can make a scan longer than the program, so the watchdog is checked here.
void Interpreter::go_to(std::size_t statement) {
  work_ += next_ - counted_to_;
  if (work_ > max_work) {
    throw FatalError{CpuError::watchdog,
                     "the scan has run past the watchdog's 200 ms, as in an endless loop"};
  }
  next_ = counted_to_ = statement;
}

void Interpreter::note(const OperationError& error) {
  const std::size_t at = next_ - 1;
  work_ += work_of_error;
  rack_.cpu.note_operation_error(program_.statements[at].step.value_or(at));
  if (stops_at_error_) throw FatalError{CpuError::operation, error.why};
  warn_once(*logger_, at, error.why + ". That is an operation error, and it is skipped");
}

void Interpreter::restart(const Memory& /*memory*/) {
  forget_conditions();
  timers_.restart();
}

void Interpreter::serialize(Archive& archive) {
  serialize_marks(archive);
  archive("timers", timers_);
}

}  // namespace ttyplc::melsec
