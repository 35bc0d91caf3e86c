#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "base/result.hpp"
#include "devices/melsec/memory/cpu_profile.hpp"

// "Device" is Mitsubishi's word for a bit or a word of PLC memory: X40, D100.
namespace ttyplc::melsec {

struct Device {
  const Area* area = nullptr;
  unsigned number = 0;

  [[nodiscard]] bool is_bit() const { return area->width == Width::bit; }
  [[nodiscard]] bool is(AreaKind kind) const { return area->kind == kind; }
  [[nodiscard]] Device operator+(unsigned offset) const { return {area, number + offset}; }

  /// As people write it: X40.
  [[nodiscard]] std::string name() const;
  /// As a frame has it: X0040.
  [[nodiscard]] std::string field() const;
};

Address address_of(Device device);

/// Reads a code and a number in capitals; the number may be padded with zeros or spaces.
Result<Device> parse_device(const CpuProfile& cpu, std::string_view text);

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

Result<TypedAddress> parse_address(const CpuProfile& cpu, std::string_view text);

}  // namespace ttyplc::melsec
