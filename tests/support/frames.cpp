#include "support/frames.hpp"

#include <functional>
#include <numeric>

#include "base/notation.hpp"

namespace ttyplc::testing {
namespace {

std::string sum(std::string_view bytes) {
  return fmt::format("{:02X}", std::accumulate(bytes.begin(), bytes.end(), 0) & 0xFF);
}

std::string fcs(std::string_view bytes) {
  return fmt::format("{:02X}",
                     std::accumulate(bytes.begin(), bytes.end(), 0, std::bit_xor<>()) & 0xFF);
}

std::string frame(const Framing& framing, char first, const std::string& rest, bool has_sum) {
  const std::string body = (framing.format == 2 ? "7A" : "") + framing.station + "FF" + rest;
  return first + body + (has_sum && framing.sum_check ? sum(body) : "") +
         (framing.format == 4 ? "\r\n" : "");
}

}  // namespace

std::vector<Framing> Framing::all() {
  return {{1, true}, {1, false}, {2, true}, {2, false},
          {3, true}, {3, false}, {4, true}, {4, false}};
}

std::string Framing::keys() const {
  return fmt::format("format: {}, sum_check: {}", format, sum_check);
}

std::string Framing::request(const std::string& text) const {
  return format == 3 ? frame(*this, '\x02', text + '\x03', true) : frame(*this, '\x05', text, true);
}

std::string Framing::data(const std::string& text) const {
  return frame(*this, '\x02', text + '\x03', true);
}

std::string Framing::ack() const {
  return format == 3 ? frame(*this, '\x02', "GG\x03", false) : frame(*this, '\x06', "", false);
}

std::string Framing::nak(const std::string& code) const {
  return format == 3 ? frame(*this, '\x02', "NN" + code + '\x03', false)
                     : frame(*this, '\x15', code, false);
}

std::string sealed(const std::string& text, bool is_last) {
  return text + fcs(text) + (is_last ? "*\r" : "\r");
}

std::string bytes_of(std::string_view spelled) {
  std::string text(spelled);
  for (auto open = text.find('{'); open != std::string::npos; open = text.find('{')) {
    const auto star = text.find('*', open);
    const auto close = text.find('}', open);
    std::string repeated;
    for (int times = std::stoi(text.substr(star + 1)); times > 0; --times) {
      repeated += text.substr(open + 1, star - open - 1);
    }
    text.replace(open, close - open + 1, repeated);
  }
  if (text.find("<FCS>") != std::string::npos) return unspell(text, {"FCS", fcs}).value();
  const auto sum_after_opener = [](std::string_view so_far) {
    return sum(so_far.substr(so_far.find_last_of("\x02\x05") + 1));
  };
  return unspell(text, {"SUM", sum_after_opener}).value();
}

}  // namespace ttyplc::testing
