#include "devices/api/address_text.hpp"

#include "base/text.hpp"
#include "devices/api/memory.hpp"

namespace ttyplc {

Result<AddressText> split_address(std::string_view text) {
  const std::string capitals = upper(trim(text));
  const std::size_t dot = capitals.find('.');
  if (dot == std::string::npos) return AddressText{capitals, std::nullopt};
  const std::string digits = capitals.substr(dot + 1);
  const auto bit = parse_digits(digits, digits.size() == 1 ? 16 : 10);
  if (!bit || *bit >= bits_per_word)
    return failure("{} is no bit: a word has bits 0 to 15", quote(text));
  return AddressText{capitals.substr(0, dot), bit};
}

}  // namespace ttyplc
