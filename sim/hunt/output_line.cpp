#include "sim/hunt/output_line.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cctype>
#include <charconv>
#include <cmath>
#include <set>

#include "base/text.hpp"
#include "sim/play/review/host_account.hpp"

namespace ttyplc::hunt {
namespace {

bool is_letter_or_digit(char c) { return std::isalnum(static_cast<unsigned char>(c)) != 0; }

bool is_in_word(char c) {
  return is_letter_or_digit(c) || c == '_' || static_cast<unsigned char>(c) >= 0x80;
}

/// Removes a terminal's colour and cursor codes.
std::string without_escapes(std::string_view text) {
  std::string plain;
  for (std::size_t i = 0; i < text.size(); ++i) {
    if (text.substr(i, 2) != "\x1B[") {
      plain += text[i];
      continue;
    }
    for (i += 2; i < text.size() && std::isalpha(static_cast<unsigned char>(text[i])) == 0;) ++i;
  }
  return plain;
}

/// A word, or a number with its sign and its decimal point.
std::string_view take_token(std::string_view& text) {
  const auto is_before_digit = [&](std::size_t i) {
    return i + 1 < text.size() && is_digit(text[i + 1]);
  };
  std::size_t start = 0;
  while (start < text.size() && !is_in_word(text[start])) ++start;
  std::size_t end = start;
  while (end < text.size() &&
         (is_in_word(text[end]) ||
          (text[end] == '.' && is_digit(text[end - 1]) && is_before_digit(end))))
    ++end;
  if (start > 0 && text[start - 1] == '-' && is_before_digit(start - 1)) --start;
  const std::string_view token = text.substr(start, end - start);
  text.remove_prefix(end);
  return token;
}

bool is_field(std::string_view token, std::string_view rest) {
  const bool is_label = std::isalpha(static_cast<unsigned char>(token.front())) != 0 &&
                        (trim(rest).starts_with('=') || rest.starts_with(": "));
  const bool is_hex = token.size() % 2 == 0 && parse_digits(token.substr(0, 7), 16);
  return !is_label && (is_hex || std::ranges::any_of(token, is_digit));
}

/// The start of each reply's text, in the ways in which hosts log frames.
class ReplyQuotes {
 public:
  explicit ReplyQuotes(const TrialLog& log) {
    constexpr std::size_t max_starts = 200;
    std::set<std::string> starts;
    for (const LoggedFrame& frame : log.frames) {
      const std::string start = start_of(frame.exchange.reply);
      if (!start.empty() && (starts.size() < max_starts || frame.exchange.is_faulted))
        starts.insert(start);
    }
    for (const std::string& start : starts) {
      std::string in_hex;
      std::string in_decimal;
      for (const char letter : start) {
        in_hex += hex(static_cast<unsigned char>(letter), 2);
        in_decimal += std::to_string(int{letter});
      }
      texts_.push_back(start);
      dumps_.insert(dumps_.end(), {in_hex, in_decimal});
    }
  }

  [[nodiscard]] bool is_any_in(const std::string& line) const {
    const auto is_in = [](const std::string& text) {
      return [&text](const std::string& part) { return text.find(part) != std::string::npos; };
    };
    std::string digits = upper(line);
    for (std::size_t at = digits.find("0X"); at != std::string::npos; at = digits.find("0X", at))
      digits.erase(at, 2);
    std::erase_if(digits, [](char c) { return !is_letter_or_digit(c); });
    return std::ranges::any_of(texts_, is_in(line)) || std::ranges::any_of(dumps_, is_in(digits));
  }

 private:
  /// It has the station and more, so a host's own values do not look like it.
  static std::string start_of(std::string_view reply) {
    constexpr std::size_t size = 6;
    const std::string_view::iterator first = std::ranges::find_if(reply, is_letter_or_digit);
    const std::string run(first, std::find_if_not(first, reply.end(), is_letter_or_digit));
    return run.size() < size - 1 ? "" : run.substr(0, size);
  }

  std::vector<std::string> texts_;
  std::vector<std::string> dumps_;
};

OutputLine from_text(const PrintedLine& printed, const ReplyQuotes& quotes) {
  OutputLine line{.text = without_escapes(printed.text), .time = printed.time};
  const bool quotes_reply = quotes.is_any_in(line.text);
  std::string_view rest = line.text;
  for (std::string_view token = take_token(rest); !token.empty(); token = take_token(rest)) {
    if (!is_field(token, rest)) {
      line.pattern.append(token) += ' ';
    } else if (!quotes_reply) {
      line.pattern += "# ";
      line.fields.emplace_back(token);
    }
  }
  return line;
}

OutputLine from_write(const LoggedFrame& frame, const WorldSpec& world) {
  OutputLine line{.pattern = '>' + frame.kind(), .time = frame.time, .is_write = true};
  for (const AccessedWord& word : frame.access().words)
    line.fields.push_back(std::to_string(word.value));
  line.text = fmt::format(
      "{}: {}", describe_touches(world.devices[frame.port.device], frame.access().touches),
      join(line.fields, " "));
  return line;
}

}  // namespace

std::optional<double> number_in(std::string_view field) {
  double number = 0;
  const auto [end, error] =
      std::from_chars(field.begin(), field.end(), number, std::chars_format::fixed);
  if (error != std::errc{} || std::any_of(end, field.end(), is_digit)) return std::nullopt;
  return number;
}

std::vector<OutputLine> output_of(const TrialLog& log, const WorldSpec& world) {
  const ReplyQuotes quotes(log);
  std::vector<OutputLine> lines;
  for (const PrintedLine& printed : log.output) {
    OutputLine line = from_text(printed, quotes);
    if (!line.pattern.empty()) lines.push_back(std::move(line));
  }
  for (const LoggedFrame& frame : log.frames) {
    if (frame.is_write() && frame.access().is_carried_out)
      lines.push_back(from_write(frame, world));
  }
  return lines;
}

bool shows_word(std::string_view field, std::uint16_t word) {
  const std::string digits = hex(word, 4);
  const std::string in_hex = upper(field.substr(lower(field).starts_with("0x") ? 2 : 0));
  if (in_hex == digits || in_hex == digits + digits) return true;

  const auto number = number_in(field);
  if (!number) return false;
  const std::uint32_t both = (std::uint32_t{word} << 16U) | word;
  if (std::abs(*number - std::bit_cast<float>(both)) < 0.51 && std::abs(*number) > 1) return true;
  const std::array<double, 5> counts{
      static_cast<double>(word), static_cast<double>(static_cast<std::int16_t>(word)),
      static_cast<double>(both), static_cast<double>(from_bcd(word).value_or(word)),
      static_cast<double>(from_bcd(both).value_or(both))};
  return std::ranges::any_of(counts, [&](double count) {
    return std::ranges::any_of(std::array{1, 10, 100, 1000}, [&](int divisor) {
      return std::abs((*number * divisor) - count) < 0.01;
    });
  });
}

}  // namespace ttyplc::hunt
