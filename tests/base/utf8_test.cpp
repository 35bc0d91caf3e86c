#include "base/utf8.hpp"

#include "base/text.hpp"
#include "support/test.hpp"

namespace ttyplc {
namespace {

TEST_CASE("utf8: characters of one to four bytes are taken whole") {
  std::string_view text = "a\u00E9\u6607\U0001F600";
  for (const char32_t code : {U'a', U'\u00E9', U'\u6607', U'\U0001F600'})
    CHECK(take_character(text).code == code);
  CHECK(text.empty());
}

TEST_CASE("utf8: invalid bytes are taken one at a time") {
  // A lone continuation byte, an overlong form, a surrogate, and a sequence that is cut short.
  for (std::string_view text : {"\x80", "\xC0\xAF", "\xED\xA0\x80", "\xE6\x98"}) {
    while (!text.empty()) {
      const Utf8Character character = take_character(text);
      CHECK(!character.code.has_value());
      CHECK(character.bytes.size() == 1);
    }
  }
}

TEST_CASE("utf8: invalid sequences are replaced even at the end of a text") {
  CHECK(as_utf8("x\xFFy\u6607\xE6\x98") == "x\uFFFDy\u6607\uFFFD");
}

TEST_CASE("utf8: a prefix cuts no character in two") {
  CHECK(std::string(utf8_prefix("a\u6607b", 3)) == "a");
  CHECK(std::string(utf8_prefix("a\u6607b", 4)) == "a\u6607");
  CHECK(std::string(utf8_prefix("a\u6607b", 9)) == "a\u6607b");
}

TEST_CASE("utf8: CJK characters are two columns wide") {
  CHECK(width_on_screen("a\u00E9\u6607\xFF") == 5);
}

TEST_CASE("utf8: full-width letters and spaces become ASCII") {
  CHECK(with_plain_letters("\uFF2C\uFF24\u3000\uFF38\uFF10\u00A0\u6607\xEF") == "LD X0 \u6607\xEF");
}

}  // namespace
}  // namespace ttyplc
