#pragma once

#include <string>
#include <string_view>
#include <vector>

// Computer link frames, written from the manual's table and sharing no code with the simulator's.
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

/// The bytes of `<ENQ>00FFPC0<SUM>`. `{AB*3}` stands for ABABAB.
std::string bytes_of(std::string_view spelled);

}  // namespace ttyplc::testing
