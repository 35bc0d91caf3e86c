#include "sim/cli/host_job.hpp"

#include <algorithm>
#include <utility>

#include "base/notation.hpp"
#include "base/text.hpp"
#include "devices/api/address_text.hpp"
#include "devices/api/tag.hpp"
#include "sim/engine/tag_text.hpp"

namespace ttyplc::cli {
namespace {

using Progress = Protocol::Progress;
using Values = Protocol::Values;

std::string show_word(std::uint16_t word, Notation notation) {
  if (notation == Notation::is_signed) return std::to_string(static_cast<std::int16_t>(word));
  if (notation == Notation::plain) return std::to_string(word);
  const auto number = notation == Notation::bcd ? from_bcd(word) : std::nullopt;
  return number ? std::to_string(*number) : "0x" + hex(word, 4);
}

/// The items that a job reads or writes: whole cells, or bits of words.
struct CellRange {
  Protocol::Cells cells;
  std::optional<unsigned> first_bit;
  unsigned count;
  Notation notation;

  static Result<CellRange> of(const HostSetup& setup, std::string_view address, unsigned count) {
    const auto text = split_address(address);
    if (!text) return tl::unexpected(text.error());
    const auto bit = text->bit;
    const auto cells = setup.protocol.reach(setup.settings, text->word,
                                            bit ? ((*bit + count - 1) / bits_per_word) + 1 : count);
    if (!cells) return tl::unexpected(cells.error());
    if (bit && cells->are_bits) return failure("{} is a bit already, and has no bits", text->word);
    return CellRange{*cells, bit, count, setup.notation};
  }

  [[nodiscard]] bool is_of_bits() const { return first_bit || cells.are_bits; }

  [[nodiscard]] Result<std::uint16_t> parse(std::string_view text) const {
    if (is_of_bits()) return parse_bit(text);
    return parse_word(text, notation == Notation::bcd ? TagType::bcd : TagType::uint16);
  }

  [[nodiscard]] HostReport report(const Progress& progress) const {
    HostReport done{.failure = progress.failure};
    for (unsigned i = 0; i < count; ++i) {
      const unsigned bit = first_bit.value_or(0) + i;
      const unsigned cell = first_bit ? bit / bits_per_word : i;
      if (cell >= progress.values.size()) break;
      const std::uint16_t value = progress.values[cell];
      done.lines.push_back(
          first_bit ? fmt::format("{} = {}", cells.name(cell, bit % bits_per_word),
                                  (value >> (bit % bits_per_word)) & 1)
                    : fmt::format("{} = {}", cells.name(cell, std::nullopt),
                                  show_word(value, cells.are_bits ? Notation::plain : notation)));
    }
    return done;
  }

  /// No command writes one bit of a word, so the words are read, changed and written back.
  Progress write(Cable& cable, const Values& values) const {
    if (!first_bit) return cells.write(cable, values);
    const Progress before = cells.read(cable);
    if (!before.failure.empty()) return {.failure = before.failure};
    Memory memory(before.values.size());
    const std::span words = memory.words(Word{0}, memory.size());
    std::ranges::copy(before.values, words.begin());
    for (unsigned i = 0; i < count; ++i) memory.set(Bit{*first_bit + i}, values[i] != 0);
    return cells.write(cable, {words.begin(), words.end()});
  }
};

/// The items that hold one tag. The tag lies at the start of a Memory of its own.
struct TagRange {
  Tag tag;
  CellRange range;

  static Result<TagRange> of(const HostSetup& setup, Tag tag) {
    const std::string address = std::exchange(tag.address, {}).name;
    const unsigned bits = tag.extent().count;
    return CellRange::of(setup, address, 1)
        .and_then([&](const CellRange& first) {
          return CellRange::of(setup, address, first.is_of_bits() ? bits : bits / bits_per_word);
        })
        .map([&](const CellRange& all) { return TagRange{tag, all}; });
  }

  [[nodiscard]] Memory new_memory() const {
    return Memory((tag.extent().count / bits_per_word) + 2);
  }

  [[nodiscard]] Result<Values> parse(std::string_view text) const {
    const auto meaning = std::ranges::find_if(
        tag.meanings, [&](std::string_view each) { return same_name(each, text); });
    const std::string number = std::to_string(meaning - tag.meanings.begin());
    return encode(tag, meaning == tag.meanings.end() ? text : number).map([&](const auto& writes) {
      Memory memory = new_memory();
      for (const Write& write : writes) write.apply(memory);
      Values values;
      for (unsigned i = 0; i < range.count; ++i)
        values.push_back(range.is_of_bits() ? std::uint16_t{memory.get(Bit{i})}
                                            : memory.get(Word{i}));
      return values;
    });
  }

  [[nodiscard]] HostReport report(const Progress& progress) const {
    if (!progress.failure.empty()) return {.failure = progress.failure};
    Memory cells = new_memory();
    for (unsigned i = 0; i < progress.values.size(); ++i) {
      if (range.cells.are_bits) {
        cells.set(Bit{i}, progress.values[i] != 0);
      } else {
        cells.set(Word{i}, progress.values[i]);
      }
    }
    Memory memory = new_memory();
    for (unsigned i = 0; i < tag.extent().count; ++i)
      memory.set(Bit{i}, cells.get(Bit{range.first_bit.value_or(0) + i}));
    return {{describe_tag(tag, memory)}};
  }
};

}  // namespace

Result<HostJob> prepare_tag_read(const HostSetup& setup, const Tag& tag) {
  return TagRange::of(setup, tag).map([](const TagRange& place) -> HostJob {
    return [place](Cable& cable) { return place.report(place.range.cells.read(cable)); };
  });
}

Result<HostJob> prepare_tag_write(const HostSetup& setup, const Tag& tag, std::string_view text) {
  return TagRange::of(setup, tag).and_then([&](const TagRange& place) {
    return place.parse(text).map([&](const Values& values) -> HostJob {
      return
          [place, values](Cable& cable) { return place.report(place.range.write(cable, values)); };
    });
  });
}

Result<HostJob> prepare_read(const HostSetup& setup, std::string_view address, unsigned count) {
  return CellRange::of(setup, address, count).map([](const CellRange& range) -> HostJob {
    return [range](Cable& cable) { return range.report(range.cells.read(cable)); };
  });
}

Result<HostJob> prepare_write(const HostSetup& setup, std::string_view address,
                              const std::vector<std::string>& texts) {
  const auto range = CellRange::of(setup, address, static_cast<unsigned>(texts.size()));
  if (!range) return tl::unexpected(range.error());
  Values values;
  for (const std::string& text : texts) {
    const auto value = range->parse(text);
    if (!value) return tl::unexpected(value.error());
    values.push_back(*value);
  }
  return
      [values, range = *range](Cable& cable) { return range.report(range.write(cable, values)); };
}

Result<HostJob> prepare_send(const HostSetup& setup, std::string_view frame) {
  return setup.protocol.send(setup.settings, frame)
      .map([](const Protocol::Sending& sending) -> HostJob {
        return [sending](Cable& cable) {
          Protocol::Response response = sending(cable);
          std::ranges::transform(response.frames, response.frames.begin(), spell);
          return HostReport{response.frames, response.failure};
        };
      });
}

}  // namespace ttyplc::cli
