#include "devices/melsec/memory/buffer_memory.hpp"

#include <algorithm>
#include <utility>

namespace ttyplc::melsec {
namespace {

using namespace buffer;

struct Preset {
  unsigned address;
  std::uint16_t value;
};

constexpr std::array<Preset, 7> presets{{
    {end_code, 0x0D0A},
    {send_area + 1, 0x80},
    {receive_area, 0x80},
    {receive_area + 1, 0x80},
    {fixed_length, 127},
    {pause_codes, 0x1311},
    {wrapping_codes, 0x1412},
}};

constexpr unsigned mask(ErrorLamp lamp) { return 1U << static_cast<unsigned>(lamp); }
constexpr unsigned shift_of_byte(unsigned offset) { return offset % 2 * 8; }

}  // namespace

BufferMemory::BufferMemory(int format) : mode_(std::min(format, program_mode)) {
  for (const Preset& preset : presets) words_.set(preset.address, preset.value);
  words_.set(current_mode, static_cast<std::uint16_t>(mode_));
  if (format > program_mode) words_.set(is_bidirectional, 1);
}

void BufferMemory::set(unsigned address, std::uint16_t value) {
  switch (address) {
    case put_out_lamps:
      words_.set(error_lamps, static_cast<std::uint16_t>(get(error_lamps) & ~value));
      break;
    // Only the unit writes the first two. The third is a request, which it clears when done.
    case error_lamps:
    case current_mode:
    case discard_received: break;
    default: words_.set(address, value);
  }
}

void BufferMemory::set_by_program(unsigned address, std::uint16_t value) {
  asks_to_discard_ |= address == discard_received && value == 1;
  asks_on_demand_ |= address == on_demand_length;
  set(address, value);
}

bool BufferMemory::take_request(unsigned address) {
  return std::exchange(address == discard_received ? asks_to_discard_ : asks_on_demand_, false);
}

unsigned BufferMemory::data_words(unsigned area) const {
  const unsigned first = get(area) + 1U;
  const unsigned end = std::min(unsigned{get(area)} + get(area + 1), size_in_words);
  return end - std::min(first, end);
}

std::string BufferMemory::read_bytes(unsigned address, std::size_t count) const {
  std::string bytes(count, '\0');
  for (unsigned i = 0; i < count; ++i) bytes[i] = static_cast<char>(get_byte((2 * address) + i));
  return bytes;
}

std::uint16_t BufferMemory::get_byte(unsigned offset) const {
  return (get(offset / 2) >> shift_of_byte(offset)) & 0xFF;
}

void BufferMemory::set_byte(unsigned offset, std::uint16_t value) {
  const unsigned shift = shift_of_byte(offset);
  const unsigned kept = get(offset / 2) & ~(0xFFU << shift);
  set(offset / 2, static_cast<std::uint16_t>(kept | (unsigned{value} << shift)));
}

void BufferMemory::light(ErrorLamp lamp) {
  words_.set(error_lamps, static_cast<std::uint16_t>(get(error_lamps) | mask(lamp)));
}

bool BufferMemory::is_lit(ErrorLamp lamp) const { return (get(error_lamps) & mask(lamp)) != 0; }

void BufferMemory::serialize(Archive& archive) {
  words_.serialize(archive);
  mode_ = get(current_mode);
  archive.require(mode_ >= 1 && mode_ <= program_mode, "mode");
  archive.added("asks_to_discard", asks_to_discard_);
  archive.added("asks_on_demand", asks_on_demand_);
}

}  // namespace ttyplc::melsec
