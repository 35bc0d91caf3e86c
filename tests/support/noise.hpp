#pragma once

#include <string>
#include <vector>

#include "base/random.hpp"

namespace ttyplc::testing {

/// Plain noise seldom gets past a frame's header, so most of this is real requests, damaged.
inline std::string any_bytes(Random& random, const std::vector<std::string>& requests) {
  const auto below = [&](std::size_t limit) {
    return static_cast<std::size_t>(random.next() % limit);
  };
  constexpr std::string_view telling =
      "0123456789ABCDEFGNRW @*,\x02\x03\x04\x05\x06\x0A\x0C\x0D\x15";
  const auto any_byte = [&] {
    return below(2) == 0 ? telling[below(telling.size())] : static_cast<char>(below(256));
  };

  std::string bytes;
  for (std::size_t pieces = 1 + below(3); pieces > 0; --pieces) {
    std::string piece =
        below(4) == 0 ? std::string(below(600), 0) : requests[below(requests.size())];
    for (char& byte : piece) {
      if (byte == 0 || below(20) == 0) byte = any_byte();
    }
    if (below(3) == 0) piece.erase(below(piece.size() + 1), below(30));
    bytes += piece;
  }
  return bytes;
}

}  // namespace ttyplc::testing
