#include "devices/omron/memory/pulse_outputs.hpp"

#include <algorithm>
#include <cmath>

#include "base/text.hpp"

namespace ttyplc::omron {
namespace {

constexpr std::uint32_t minus = 0x8000'0000;
constexpr double slowest_hz = 10;

bool has_absolute_coordinates(unsigned output, Cpu& cpu) {
  return ((cpu.memory().get(cpu.profile().dm.word(6629)) >> (4 * output)) & 0xFU) == 1;
}

}  // namespace

std::uint32_t to_signed_bcd(std::int64_t value) {
  return to_bcd(static_cast<unsigned>(std::abs(value))) | (value < 0 ? minus : 0);
}

Result<std::int64_t> from_signed_bcd(std::uint32_t digits) {
  const auto size = from_bcd(digits & ~minus);
  if (!size || *size > PulseOutputs::max_pulses)
    return failure("{:08X} is not a BCD count of up to 16777215", digits);
  return (digits & minus) != 0 ? -std::int64_t{*size} : std::int64_t{*size};
}

Result<void> PulseOutputs::set_count(unsigned output, std::int64_t count, bool is_absolute,
                                     Cpu& cpu) {
  Channel& channel = channels_.at(output);
  if (channel.is_running) return failure("pulses are being sent");
  if (is_absolute && !has_absolute_coordinates(output, cpu))
    return failure("an absolute count needs absolute coordinates, in DM6629");
  channel.to_go = count;
  channel.is_absolute = is_absolute;
  channel.has_count = true;
  channel.is_finished = false;
  show(output, cpu);
  return {};
}

Result<void> PulseOutputs::run(unsigned output, const Motion& motion, Cpu& cpu) {
  Channel& channel = channels_.at(output);
  const Channel& other = channels_.at(1 - output);
  if (other.is_running &&
      (motion.wiring != Wiring::single || other.motion.wiring != Wiring::single))
    return failure("ACC takes both outputs, and the other is in use");
  if (channel.is_running) {
    const Motion& now = channel.motion;
    if (motion.wiring != now.wiring || (!motion.is_counted && motion.is_reverse != now.is_reverse))
      return failure("pulses are being sent another way. Stop them first");
    channel.motion.target_hz = motion.target_hz;
    channel.motion.hz_per_s = motion.hz_per_s;
    if (motion.hz_per_s == 0 && motion.target_hz == 0) stop(output, cpu);
    return {};
  }
  if (motion.target_hz == 0) return {};
  if (motion.is_counted && !channel.has_count) return failure("no count is set: PULS comes first");
  const std::int64_t to_go = channel.to_go - (channel.is_absolute ? channel.position : 0);
  if (motion.is_counted && to_go < 0 && motion.wiring == Wiring::single)
    return failure("the count is negative, and this output has no direction. Use ACC");

  channel.motion = motion;
  if (motion.is_counted) channel.motion.is_reverse = to_go < 0;
  channel.to_go = std::abs(to_go);
  channel.hz = motion.hz_per_s == 0 ? motion.target_hz : motion.start_hz;
  channel.part_pulse = 0;
  channel.is_running = true;
  channel.is_finished = false;
  if (!has_absolute_coordinates(output, cpu)) channel.position = 0;
  if (motion.wiring == Wiring::pulse_and_direction)
    cpu.memory().set(Bit{cpu.profile().outputs().first + 1}, !channel.motion.is_reverse);
  show(output, cpu);
  return {};
}

void PulseOutputs::stop(unsigned output, Cpu& cpu) {
  channels_.at(output).is_running = false;
  channels_.at(output).has_count = false;
  show(output, cpu);
}

Result<void> PulseOutputs::set_position(unsigned output, std::int64_t position, Cpu& cpu) {
  Channel& channel = channels_.at(output);
  if (channel.is_running) return failure("pulses are being sent");
  channel.position = position;
  channel.has_overflowed = false;
  show(output, cpu);
  return {};
}

/// No faster than it can slow down from, to end a count at the start frequency.
double PulseOutputs::Channel::wanted_hz() const {
  if (!motion.is_counted || motion.hz_per_s == 0) return motion.target_hz;
  const double last_hz = std::max(motion.start_hz, slowest_hz);
  return std::min(motion.target_hz, std::sqrt((last_hz * last_hz) +
                                              (2 * motion.hz_per_s * static_cast<double>(to_go))));
}

std::int64_t PulseOutputs::Channel::advance(double seconds) {
  const double before = hz;
  const double change = motion.hz_per_s * seconds;
  hz = motion.hz_per_s == 0 ? wanted_hz() : std::clamp(wanted_hz(), hz - change, hz + change);
  constexpr double rounding = 1e-9;
  part_pulse += (motion.hz_per_s == 0 ? hz : (before + hz) / 2) * seconds;
  auto pulses = static_cast<std::int64_t>(part_pulse + rounding);
  part_pulse -= static_cast<double>(pulses);
  if (motion.is_counted) {
    pulses = std::min(pulses, to_go);
    to_go -= pulses;
    is_finished = to_go == 0;
  }
  if (is_finished || (motion.target_hz == 0 && hz <= motion.start_hz))
    is_running = has_count = false;

  position += motion.is_reverse ? -pulses : pulses;
  has_overflowed |= std::abs(position) > max_pulses;
  position = std::clamp(position, -max_pulses, max_pulses);
  return pulses;
}

void PulseOutputs::advance(Duration elapsed, Cpu& cpu) {
  for (unsigned output = 0; output < channels_.size(); ++output) {
    Channel& channel = channels_.at(output);
    if (channel.is_running) {
      const Motion& motion = channel.motion;
      const bool is_ccw = motion.wiring == Wiring::cw_ccw && motion.is_reverse;
      const Word terminal = cpu.profile().pulse_counts() + (is_ccw ? 1 : output);
      cpu.memory().set(terminal, cpu.memory().get(terminal) + channel.advance(in_seconds(elapsed)));
    } else if (cpu.memory().get(cpu.profile().ir.bit(252, 4 + output))) {
      channel.position = 0;
      channel.has_overflowed = false;
    }
    show(output, cpu);
  }
}

void PulseOutputs::show(unsigned output, Cpu& cpu) const {
  const Channel& channel = channels_.at(output);
  const std::uint32_t digits = to_signed_bcd(channel.position);
  cpu.memory().set(cpu.profile().ir.word(228 + (2 * output)), digits);
  cpu.memory().set(cpu.profile().ir.word(229 + (2 * output)), digits >> 16U);
  const Bit flags = cpu.profile().ar.bit(11 + output, 11);
  if (output == 0)
    cpu.memory().set(flags, channel.is_running && channel.hz != channel.motion.target_hz);
  cpu.memory().set(flags + 1, channel.has_overflowed);
  cpu.memory().set(flags + 2, channel.has_count);
  cpu.memory().set(flags + 3, channel.is_finished);
  cpu.memory().set(flags + 4, channel.is_running);
}

void PulseOutputs::Motion::serialize(Archive& archive) {
  archive("wiring", wiring, Wiring::single, Wiring::pulse_and_direction);
  archive("is_counted", is_counted);
  archive("is_reverse", is_reverse);
  archive("target_hz", target_hz);
  archive("start_hz", start_hz);
  archive("hz_per_s", hz_per_s);
  archive.require(hz_per_s >= 0, "hz_per_s");
}

void PulseOutputs::Channel::serialize(Archive& archive) {
  archive("motion", motion);
  archive("is_running", is_running);
  archive("has_count", has_count);
  archive("is_absolute", is_absolute);
  archive("is_finished", is_finished);
  archive("has_overflowed", has_overflowed);
  archive("to_go", to_go, -2 * max_pulses, 2 * max_pulses);
  archive("position", position, -max_pulses, max_pulses);
  archive("hz", hz);
  archive("part_pulse", part_pulse);
}

void PulseOutputs::serialize(Archive& archive) { archive.list("channels", channels_); }

}  // namespace ttyplc::omron
