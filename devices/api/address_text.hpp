#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "base/result.hpp"

namespace ttyplc {

/// An address in capitals, parted at its dot. Every vendor's bit of a word is written D100.3.
struct AddressText {
  std::string word;
  std::optional<unsigned> bit;
};

Result<AddressText> split_address(std::string_view text);

}  // namespace ttyplc
