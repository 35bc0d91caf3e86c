#include "base/notation.hpp"

#include <array>
#include <optional>

#include "base/text.hpp"

namespace ttyplc {
namespace {

struct ControlByte {
  std::string_view name;
  char value;
};

constexpr std::array<ControlByte, 10> control_bytes{{
    {"NUL", ascii::nul},
    {"STX", ascii::stx},
    {"ETX", ascii::etx},
    {"EOT", ascii::eot},
    {"ENQ", ascii::enq},
    {"ACK", ascii::ack},
    {"LF", ascii::lf},
    {"CL", ascii::cl},
    {"CR", ascii::cr},
    {"NAK", ascii::nak},
}};

std::string name_of(char byte) {
  for (const ControlByte& control : control_bytes) {
    if (control.value == byte) return std::string(control.name);
  }
  return hex(static_cast<unsigned char>(byte), 2);
}

std::optional<char> byte_named(std::string_view name) {
  if (const auto* control = find_named(control_bytes, name)) return control->value;
  const auto code = parse_digits(upper(name), 16);
  if (name.size() != 2 || !code) return std::nullopt;
  return static_cast<char>(*code);
}

}  // namespace

std::string spell(std::string_view bytes) {
  std::string text;
  for (const char byte : bytes) {
    if (byte >= ' ' && byte <= '~' && byte != '<') {
      text += byte;
    } else {
      text += fmt::format("<{}>", name_of(byte));
    }
  }
  return text;
}

Result<std::string> unspell(std::string_view text, const Checksum& checksum) {
  std::string bytes;
  for (std::size_t open = text.find('<'); open != std::string_view::npos; open = text.find('<')) {
    bytes += text.substr(0, open);
    const std::size_t close = text.find('>', open);
    if (close == std::string_view::npos) {
      return failure("a \"<\" is never closed. For that character itself, write <3C>");
    }
    const std::string_view name = text.substr(open + 1, close - open - 1);
    if (checksum.after != nullptr && same_name(name, checksum.name)) {
      bytes += checksum.after(bytes);
    } else if (const auto byte = byte_named(name)) {
      bytes += *byte;
    } else {
      return failure("no byte is called {}. Write {}, {} or two hex digits between < and >",
                     quote(name), join(names_of(control_bytes), ", "), checksum.name);
    }
    text.remove_prefix(close + 1);
  }
  return bytes.append(text);
}

}  // namespace ttyplc
