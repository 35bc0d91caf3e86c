#pragma once

#include <string>
#include <string_view>
#include <vector>

// Frames, written from the manuals' tables and sharing no code with the simulator's.
namespace ttyplc::testing {

struct Framing {
  int format = 4;
  bool sum_check = true;
  std::string station = "00";

  static std::vector<Framing> all();

  /// The scenario keys that select it.
  [[nodiscard]] std::string keys() const;
  [[nodiscard]] std::string request(const std::string& text) const;
  [[nodiscard]] std::string data(const std::string& text) const;
  [[nodiscard]] std::string ack() const;
  [[nodiscard]] std::string nak(const std::string& code) const;
};

/// A Host Link frame: the text, its FCS, and the terminator or the delimiter.
std::string sealed(const std::string& text, bool is_last = true);

/// The bytes of `<ENQ>00FFPC0<SUM>`. `{AB*3}` stands for ABABAB.
std::string bytes_of(std::string_view spelled);

}  // namespace ttyplc::testing
