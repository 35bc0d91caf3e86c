#pragma once

#include <cstddef>
#include <cstdint>
#include <span>

#include "devices/melsec/memory/special_devices.hpp"

namespace ttyplc::melsec {

/// The list of the F devices that a program has turned on, oldest first. It is kept in D9124 to
/// D9132, and D9009 repeats its first entry.
class AnnunciatorList {
 public:
  AnnunciatorList(Memory& memory, const SpecialDevices& special)
      : memory_(memory), special_(special) {}

  /// Does nothing if the number is in the list already, or if the list is full.
  void add(unsigned number);
  void remove(unsigned number);

 private:
  static constexpr unsigned capacity = 8;

  [[nodiscard]] std::span<std::uint16_t> entries() const;
  void set_size(std::size_t size);

  Memory& memory_;
  const SpecialDevices& special_;
};

}  // namespace ttyplc::melsec
