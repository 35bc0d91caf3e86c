#include "devices/melsec/memory/rack.hpp"

#include <array>

namespace ttyplc::melsec {
namespace {

constexpr std::array stored_spaces{
    Space::file_registers,    Space::main_program, Space::sub_program, Space::main_microcomputer,
    Space::sub_microcomputer, Space::comments,     Space::parameters};

constexpr unsigned buffer_bytes = BufferMemory::size_in_bytes;

}  // namespace

void Rack::serialize_stores(Archive& archive) {
  for (const Space space : stored_spaces) archive("stores/" + key_of(space), stores[space]);
}

std::uint16_t Rack::get(Space space, unsigned cell) {
  switch (space) {
    case Space::device_bits: return cpu.memory().get(Bit{cell}) ? 1 : 0;
    case Space::device_words: return cpu.memory().get(Word{cell});
    case Space::module_buffer:
      return link_units.at(cell / buffer_bytes).buffer.get_byte(cell % buffer_bytes);
    default: return stores[space].get(cell);
  }
}

void Rack::set(Space space, unsigned cell, std::uint16_t value) {
  switch (space) {
    case Space::device_bits: cpu.memory().set(Bit{cell}, value != 0); break;
    case Space::device_words: cpu.memory().set(Word{cell}, value); break;
    case Space::module_buffer:
      link_units.at(cell / buffer_bytes).buffer.set_byte(cell % buffer_bytes, value);
      break;
    default: stores[space].set(cell, value);
  }
}

}  // namespace ttyplc::melsec
