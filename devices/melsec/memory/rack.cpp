#include "devices/melsec/memory/rack.hpp"

namespace ttyplc::melsec {
namespace {

constexpr std::array stored_spaces{
    Space::file_registers,    Space::main_program, Space::sub_program, Space::main_microcomputer,
    Space::sub_microcomputer, Space::comments,     Space::parameters};
constexpr std::array monitored_spaces{Space::device_bits, Space::device_words,
                                      Space::file_registers};

std::string key_of(Space space) { return std::to_string(static_cast<int>(space)); }

}  // namespace

std::optional<Extent> Span::extent() const {
  if (space == Space::device_bits) return Extent::of(Bit{first}, count);
  if (space == Space::device_words) return Extent::of(Word{first}, count);
  return std::nullopt;
}

/// Only the spans of monitor lists last, and each of those is one cell.
void Span::serialize(Archive& archive) {
  archive("space", space, Space::device_bits, Space::file_registers);
  archive("first", first, 0U, 1U << 24U);
  archive("label", label);
  archive.require(extent().value_or(Extent{}).end() <= memory_words * bits_per_word, "first");
}

void Rack::serialize(Archive& archive) {
  archive("cpu", cpu);
  archive("buffer", buffer);
  serialize_stores(archive);
  for (const Space space : monitored_spaces)
    archive.list("monitor_lists/" + key_of(space), monitor_lists[space]);
  archive("global_signal", global_signal);
}

void Rack::serialize_stores(Archive& archive) {
  for (const Space space : stored_spaces) archive("stores/" + key_of(space), stores[space]);
}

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
