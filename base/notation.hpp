#pragma once

#include <string>
#include <string_view>

#include "base/result.hpp"

// Frames as people read and type them: `<ENQ>00FFBRAX00400542<CR><LF>`.
namespace ttyplc {

namespace ascii {
inline constexpr char nul = 0x00;
inline constexpr char stx = 0x02;
inline constexpr char etx = 0x03;
inline constexpr char eot = 0x04;
inline constexpr char enq = 0x05;
inline constexpr char ack = 0x06;
inline constexpr char lf = 0x0A;
inline constexpr char cl = 0x0C;
inline constexpr char cr = 0x0D;
inline constexpr char nak = 0x15;

constexpr bool is_control(char byte) { return static_cast<unsigned char>(byte) < 0x20; }
}  // namespace ascii

/// A protocol's checksum. A typed frame can contain its name, such as `<SUM>`, in place of digits.
struct Checksum {
  std::string_view name;
  std::string (*after)(std::string_view bytes_so_far) = nullptr;
};

/// Writes control characters by name (`<ENQ>`), and other unprintable bytes in hex (`<FF>`).
std::string spell(std::string_view bytes);
Result<std::string> unspell(std::string_view text, const Checksum& checksum);

}  // namespace ttyplc
