#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "base/result.hpp"
#include "devices/api/memory.hpp"

// "Device" is Mitsubishi's word for a bit or a word of PLC memory: X40, D100.
namespace ttyplc::melsec {

enum class Width : std::uint8_t { bit, word };

/// A run of devices with one code, and where it lies in Memory.
struct Area {
  std::string_view code;
  Width width;
  unsigned base;   ///< of its numbers: 10 or 16
  unsigned first;  ///< its lowest number
  unsigned count;
  Word start;

  [[nodiscard]] constexpr Word end() const {
    return start + (width == Width::bit ? count / bits_per_word : count);
  }
  [[nodiscard]] constexpr Bit bit(unsigned number) const { return bit_of(start, number - first); }
  [[nodiscard]] constexpr Word word(unsigned number) const {
    return start + ((number - first) / (width == Width::bit ? bits_per_word : 1));
  }
};

namespace area {
inline constexpr Area x{"X", Width::bit, 16, 0, 0x800, Word{0}};
inline constexpr Area y{"Y", Width::bit, 16, 0, 0x800, x.end()};
// M, L and S are three names for the same relays.
inline constexpr Area m{"M", Width::bit, 10, 0, 2048, y.end()};
inline constexpr Area l{"L", Width::bit, 10, 0, 2048, m.start};
inline constexpr Area s{"S", Width::bit, 10, 0, 2048, m.start};
inline constexpr Area special_m{"M", Width::bit, 10, 9000, 256, m.end()};
inline constexpr Area b{"B", Width::bit, 16, 0, 0x400, special_m.end()};
inline constexpr Area f{"F", Width::bit, 10, 0, 256, b.end()};
inline constexpr Area ts{"TS", Width::bit, 10, 0, 256, f.end()};
inline constexpr Area tc{"TC", Width::bit, 10, 0, 256, ts.end()};
inline constexpr Area tn{"TN", Width::word, 10, 0, 256, tc.end()};
inline constexpr Area cs{"CS", Width::bit, 10, 0, 256, tn.end()};
inline constexpr Area cc{"CC", Width::bit, 10, 0, 256, cs.end()};
inline constexpr Area cn{"CN", Width::word, 10, 0, 256, cc.end()};
inline constexpr Area d{"D", Width::word, 10, 0, 1024, cn.end()};
inline constexpr Area special_d{"D", Width::word, 10, 9000, 256, d.end()};
inline constexpr Area w{"W", Width::word, 16, 0, 0x400, special_d.end()};
inline constexpr Area r{"R", Width::word, 10, 0, 8192, w.end()};
// Only a program can name these: A0 and A1; Z and V.
inline constexpr Area accumulator{"A", Width::word, 10, 0, 2, r.end()};
inline constexpr Area index{"Z", Width::word, 10, 0, 2, accumulator.end()};
}  // namespace area

inline constexpr std::size_t memory_words = area::index.end().index;

struct Device {
  const Area* area = nullptr;
  unsigned number = 0;

  [[nodiscard]] bool is_bit() const { return area->width == Width::bit; }
  [[nodiscard]] bool is(const Area& other) const { return area == &other; }
  [[nodiscard]] Device operator+(unsigned offset) const { return {area, number + offset}; }

  /// As people write it: X40.
  [[nodiscard]] std::string name() const;
  /// As a frame has it: X0040.
  [[nodiscard]] std::string field() const;
};

Address address_of(Device device);

/// Reads a code and a number in capitals; the number may be padded with zeros or spaces.
Result<Device> parse_device(std::string_view text);

/// Whether `count` devices from this one exist. The number of R registers is a CPU parameter.
Result<void> check_span(Device first, unsigned count, unsigned file_registers);

/// An address as people type it: in any case, and with a bit number after a word, as in D100.3.
struct TypedAddress {
  Device device;
  std::optional<unsigned> bit_of_word;

  /// A later one of the same kind: bits of words run on into the next word.
  [[nodiscard]] TypedAddress operator+(unsigned offset) const;
  [[nodiscard]] std::string name() const;
};

Result<TypedAddress> parse_address(std::string_view text);

}  // namespace ttyplc::melsec
