#include "devices/melsec/memory/link_unit.hpp"

namespace ttyplc::melsec {

LinkUnit::LinkUnit(Cpu& cpu, unsigned first_io, int format)
    : buffer(format),
      memory_(cpu.memory()),
      first_io_(first_io),
      format_(format),
      inputs_(cpu.profile().x.bit(first_io)),
      outputs_(cpu.profile().y.bit(first_io)) {}

void LinkUnit::power_off() {
  buffer = BufferMemory(format_);
  monitor_lists.clear();
  global_signal = false;
}

void LinkUnit::serialize(Archive& archive) {
  // Every span of a monitor list is one cell, so its count is not stored.
  const auto serialize_span = [&](std::string_view index, Span& span) {
    archive.within(index, [&] {
      archive("space", span.space, Space::device_bits, Space::file_registers);
      archive("first", span.first, 0U, 1U << 24U);
      archive("label", span.label);
      archive.require(span.extent().value_or(Extent{}).end() <= memory_.size() * bits_per_word,
                      "first");
    });
  };
  archive("buffer", buffer);
  for (const Space space : {Space::device_bits, Space::device_words, Space::file_registers})
    archive.list("monitor_lists/" + key_of(space), monitor_lists[space], serialize_span);
  archive("global_signal", global_signal);
}

}  // namespace ttyplc::melsec
