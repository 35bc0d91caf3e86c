#include "devices/melsec/buffer_memory.hpp"

namespace ttyplc::melsec {
namespace {

constexpr unsigned error_lamps = 0x101;
constexpr unsigned put_out_lamps = 0x102;
constexpr unsigned discard_received = 0x10D;
constexpr unsigned current_mode = 0x118;

struct Preset {
  unsigned address;
  std::uint16_t value;
};

constexpr std::array<Preset, 7> presets{{
    {0x100, 0x0D0A},  // receive end code
    {0x105, 0x80},    // send area size
    {0x106, 0x80},    // receive area start
    {0x107, 0x80},    // receive area size
    {0x108, 127},     // fixed receive length
    {0x11B, 0x1311},  // DC1 and DC3
    {0x11C, 0x1412},  // DC2 and DC4
}};

constexpr unsigned mask(ErrorLamp lamp) { return 1U << static_cast<unsigned>(lamp); }
constexpr unsigned shift_of_byte(unsigned offset) { return offset % 2 * 8; }

}  // namespace

BufferMemory::BufferMemory(int format) {
  for (const Preset& preset : presets) words_.set(preset.address, preset.value);
  words_.set(current_mode, static_cast<std::uint16_t>(format));
}

void BufferMemory::set(unsigned address, std::uint16_t value) {
  switch (address) {
    case put_out_lamps:
      words_.set(error_lamps, static_cast<std::uint16_t>(get(error_lamps) & ~value));
      break;
    // The unit's own words: two that it reports in, and a request that it clears once done.
    case error_lamps:
    case current_mode:
    case discard_received: break;
    default: words_.set(address, value);
  }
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

}  // namespace ttyplc::melsec
