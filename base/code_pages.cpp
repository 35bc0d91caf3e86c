#include "base/code_pages.hpp"

#include <iconv.h>

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstdint>
#include <set>

#include "base/languages.hpp"
#include "base/utf8.hpp"

namespace ttyplc {
namespace {

// A cost is in bits: each bit halves the chance that somebody wrote this text.
constexpr double ascii_cost = 5;
constexpr double frequent_cost = 8;
constexpr double daily_use_cost = 14;
constexpr double unknown_cost = 22;
/// A guess is sure only if each other likely text costs this much more.
constexpr double sure_lead = 6;

/// The different words that are not ASCII. A word that is repeated is no further evidence.
std::string sample_of(std::string_view bytes) {
  constexpr std::size_t enough = 4096;
  // No such byte is ever the second half of a character.
  const auto ends_word = [](unsigned char byte) { return byte < '@'; };
  std::set<std::string_view> seen;
  std::string sample;
  while (!bytes.empty() && sample.size() < enough) {
    const std::string_view word(bytes.begin(), std::ranges::find_if(bytes, ends_word));
    bytes.remove_prefix(std::min(word.size() + 1, bytes.size()));
    const bool is_ascii = std::ranges::all_of(word, [](unsigned char byte) { return byte < 0x80; });
    if (!is_ascii && seen.insert(word).second) sample.append(word).push_back(' ');
  }
  return sample;
}

struct Character {
  enum class Kind : std::uint8_t { gap, ascii_letter, letter, sign, joiner, wide };

  Kind kind = Kind::gap;
  double cost = ascii_cost;
  bool is_small = false;
  bool is_capital = false;
};

bool has_code(std::u32string_view list, char32_t code) {
  return list.find(code) != std::u32string_view::npos;
}

Character one_byte_character(char32_t code, const Language& language) {
  using enum Character::Kind;
  if (code >= 'a' && code <= 'z') return {.kind = ascii_letter, .is_small = true};
  if (code >= 'A' && code <= 'Z') return {.kind = ascii_letter, .is_capital = true};
  if (code < 0x80) return {.cost = code == ' ' || code == '_' ? ascii_cost : daily_use_cost};
  const std::size_t small = language.letters.find(code);
  const std::size_t rank = std::min(small, language.capitals.find(code));
  if (rank != std::u32string_view::npos) {
    // Zipf's law: a letter's frequency is inversely proportional to its rank.
    return {letter, 3 + std::log2(static_cast<double>(rank + 1)), rank == small, rank != small};
  }
  if (has_code(U"’\u00A0", code)) return {joiner, frequent_cost};
  const bool is_usual = has_code(U"°µ±²³×Ø–—‘“”„«»€£§ºª…·½™®©¿¡№", code);
  return {sign, is_usual ? frequent_cost : unknown_cost};
}

Character two_byte_character(char32_t code, std::string_view bytes, const Language& language) {
  const unsigned second = static_cast<unsigned char>(bytes.back());
  const unsigned number = (static_cast<unsigned char>(bytes.front()) * 256U) + second;
  const auto [first, last, min_second_byte] = language.daily_use;
  const bool is_kana = language.has_kana && code >= U'ぁ' && code <= U'ー';
  const bool is_wide_ascii = code >= U'\uFF01' && code <= U'\uFF5E';
  double cost = unknown_cost;
  if (is_kana || has_code(language.frequent, code)) {
    cost = frequent_cost;
  } else if (is_wide_ascii || has_code(U"\u3000、。「」【】℃→←↑↓○×※", code)) {
    cost = (frequent_cost + daily_use_cost) / 2;
  } else if (number >= first && number <= last && second >= min_second_byte) {
    cost = daily_use_cost;
  }
  return {Character::Kind::wide, cost};
}

/// The extra cost of a character that does not fit between its neighbours.
double cost_of_place(const Character& before, const Character& it, const Character& after,
                     Language::Script script) {
  using enum Character::Kind;
  const auto beside = [&](Character::Kind kind) {
    return (before.kind == kind ? 1 : 0) + (after.kind == kind ? 1 : 0);
  };
  if (it.kind == wide) return (3 * beside(ascii_letter)) + (2 * beside(letter));
  if (it.kind == sign)
    return (4 * beside(sign)) + (4 * beside(letter)) + (beside(ascii_letter) == 2 ? 8 : 0);
  if (it.kind != letter) return 0;
  const bool breaks_case = (before.is_small && it.is_capital) || (it.is_small && after.is_capital);
  const double for_case = breaks_case ? 8 : 0;
  // Accented letters stand among ASCII ones. Letters of other scripts stand among themselves.
  if (script == Language::Script::latin)
    return for_case + (beside(ascii_letter) == 0 ? 4 : 0) + (2 * beside(letter));
  return for_case + (6 * beside(ascii_letter)) + (beside(letter) == 0 ? 8 : 0);
}

struct Reading {
  const char* code_page;
  std::string text;
  double cost = 0;
  bool is_likely = false;  ///< whether it looks like its language at all
};

Reading reading_of(std::string_view bytes, std::string text, const Language& language) {
  std::vector<Character> characters(1);
  for (std::string_view rest = text; !rest.empty() && !bytes.empty();) {
    const char32_t code = take_character(rest).code.value_or(0);
    const bool is_half_width = code >= U'\uFF61' && code <= U'\uFF9F';
    const bool has_two_bytes =
        language.script == Language::Script::double_byte && code >= 0x80 && !is_half_width;
    const std::string_view own = bytes.substr(0, has_two_bytes ? 2 : 1);
    characters.push_back(has_two_bytes ? two_byte_character(code, own, language)
                                       : one_byte_character(code, language));
    bytes.remove_prefix(own.size());
  }
  characters.emplace_back();

  Reading reading{language.code_page, std::move(text)};
  double own_cost = 0;  // of the characters that are not ASCII
  double count = 0;
  for (std::size_t i = 1; i + 1 < characters.size(); ++i) {
    const double cost = characters[i].cost + cost_of_place(characters[i - 1], characters[i],
                                                           characters[i + 1], language.script);
    reading.cost += cost;
    if (characters[i].kind <= Character::Kind::ascii_letter) continue;
    own_cost += cost;
    ++count;
  }
  // Any two bytes may be a character in daily use by chance, so a short text needs frequent ones.
  const double allowed = language.script == Language::Script::double_byte
                             ? std::max((daily_use_cost * count) - 7, frequent_cost)
                             : (frequent_cost * count) + 2;
  reading.is_likely = own_cost <= allowed;
  return reading;
}

bool is_open(iconv_t converter) { return std::bit_cast<std::intptr_t>(converter) != -1; }

}  // namespace

bool is_encoding(const std::string& name) { return convert_to_utf8("", name).is_complete; }

Conversion convert_to_utf8(std::string_view bytes, const std::string& encoding) {
  iconv_t converter = iconv_open("UTF-8", encoding.c_str());
  if (!is_open(converter)) return {};
  std::string input(bytes);
  std::string text(bytes.size() * 3, '\0');  // a half-width kana grows from one byte to three
  char* in = input.data();
  char* out = text.data();
  std::size_t in_left = input.size();
  std::size_t out_left = text.size();
  iconv(converter, &in, &in_left, &out, &out_left);
  // Some converters hold back the last letter, in case an accent follows.
  iconv(converter, nullptr, nullptr, &out, &out_left);
  iconv_close(converter);
  text.resize(text.size() - out_left);
  // glibc lets codes above U+10FFFF pass, which are not Unicode.
  for (std::string_view rest = text; !rest.empty();) {
    const std::size_t valid_size = text.size() - rest.size();
    if (!take_character(rest).code) return {text.substr(0, valid_size), false};
  }
  return {std::move(text), in_left == 0};
}

CodePageGuess guess_code_page(std::string_view bytes) {
  const std::string sample = sample_of(bytes);
  std::vector<Reading> readings;
  for (const Language& language : languages()) {
    if (Conversion each = convert_to_utf8(sample, language.code_page); each.is_complete)
      readings.push_back(reading_of(sample, std::move(each.text), language));
  }
  if (readings.empty()) return {};

  // The order of the languages decides a close contest.
  const double lowest = std::ranges::min(readings, {}, &Reading::cost).cost;
  const Reading best = *std::ranges::find_if(
      readings, [&](const Reading& each) { return each.cost <= lowest + (sure_lead / 2); });
  std::erase_if(readings, [&](const Reading& each) {
    return each.text == best.text || each.cost >= (each.is_likely ? lowest + sure_lead : best.cost);
  });
  if (readings.empty()) return {.code_page = best.code_page, .is_sure = best.is_likely};
  return {best.code_page, std::ranges::min(readings, {}, &Reading::cost).code_page};
}

}  // namespace ttyplc
