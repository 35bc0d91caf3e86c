#include "devices/melsec/rack.hpp"

namespace ttyplc::melsec {

std::uint16_t Rack::get(Space space, unsigned cell) {
  switch (space) {
    case Space::device_bits: return cpu.memory().get(Bit{cell}) ? 1 : 0;
    case Space::device_words: return cpu.memory().get(Word{cell});
    case Space::link_buffer: return buffer.get(cell);
    case Space::module_buffer: return buffer.get_byte(cell);
    default: return stores[space].get(cell);
  }
}

void Rack::set(Space space, unsigned cell, std::uint16_t value) {
  switch (space) {
    case Space::device_bits: cpu.memory().set(Bit{cell}, value != 0); break;
    case Space::device_words: cpu.memory().set(Word{cell}, value); break;
    case Space::link_buffer: buffer.set(cell, value); break;
    case Space::module_buffer: buffer.set_byte(cell, value); break;
    default: stores[space].set(cell, value);
  }
}

}  // namespace ttyplc::melsec
