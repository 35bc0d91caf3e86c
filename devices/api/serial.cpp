#include "devices/api/serial.hpp"

#include "base/text.hpp"

namespace ttyplc {
namespace {

bool is_any(char c, std::string_view choices) { return choices.find(c) != std::string_view::npos; }

}  // namespace

Duration SerialFormat::character_time() const {
  const int bits = 1 + data_bits + (parity == Parity::none ? 0 : 1) + stop_bits;
  return Duration{1s} * bits / baud;
}

void SerialFormat::serialize(Archive& archive) {
  std::string text = to_string(*this);
  archive("format", text);
  const auto read = parse_serial_format(text);
  archive.require(read && read->baud > 0, "format");
  *this = read.value_or(*this);
}

Result<SerialFormat> parse_serial_format(std::string_view text) {
  const std::string words = upper(trim(text));
  const std::size_t gap = words.find_first_of(" ,");
  if (gap != std::string::npos) {
    const auto baud = parse_digits(words.substr(0, gap), 10);
    const std::string_view shape = trim(std::string_view(words).substr(gap + 1));
    if (baud && *baud > 0 && *baud <= 4'000'000 && shape.size() == 3 && is_any(shape[0], "78") &&
        is_any(shape[1], "NEO") && is_any(shape[2], "12")) {
      return SerialFormat{static_cast<int>(*baud), shape[0] - '0', static_cast<Parity>(shape[1]),
                          shape[2] - '0'};
    }
  }
  return failure(
      "{} is not a serial setting. Give the baud rate, then data bits (7 or 8), parity (N, E or O) "
      "and stop bits (1 or 2), as in 19200 7E1",
      quote(text));
}

std::string to_string(const SerialFormat& format) {
  return fmt::format("{} {}{}{}", format.baud, format.data_bits, static_cast<char>(format.parity),
                     format.stop_bits);
}

}  // namespace ttyplc
