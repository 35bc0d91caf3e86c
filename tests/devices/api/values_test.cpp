#include "base/notation.hpp"
#include "base/random.hpp"
#include "base/text.hpp"
#include "devices/api/serial.hpp"
#include "support/test.hpp"

namespace ttyplc {
namespace {

TEST_CASE("numbers are decimal even with leading zeros") {
  CHECK(parse_integer("0100") == 100);
  CHECK(parse_integer("08") == 8);
  CHECK(parse_integer("-0x1f") == -31);
  CHECK(parse_number("+1.5") == 1.5);
  for (const char* bad : {"", "-", "--1", "0x", "0x-1", "1 2", "1.0", "99999999999999999999"}) {
    CHECK_MESSAGE(!parse_integer(bad), bad);
  }
  for (const char* bad : {"nan", "inf", "1e999", "1,5", "+-1"})
    CHECK_MESSAGE(!parse_number(bad), bad);
}

TEST_CASE("times need a unit") {
  CHECK(parse_duration("3.51ms").value() == 3510us);
  CHECK(parse_duration("1.5 S").value() == 1500ms);
  CHECK(parse_duration("5min").value() == 300s);
  CHECK(parse_duration("8h").value() == 28800s);
  for (const char* bad : {"5", "s", "-1s", "5m", "1e30h"}) CHECK_MESSAGE(!parse_duration(bad), bad);
}

TEST_CASE("serial settings") {
  CHECK(parse_serial_format("9600 7e2").value() == SerialFormat{9600, 7, Parity::even, 2});
  for (const char* bad : {"9600", "7E1", "0 7E1", "9600 9N1", "9600 7X1", "9600 7E3"}) {
    CHECK_MESSAGE(!parse_serial_format(bad), bad);
  }
}

TEST_CASE("any bytes can be spelled in plain text and read back") {
  const Checksum length{"LEN",
                        [](std::string_view so_far) { return std::to_string(so_far.size()); }};
  std::string bytes;
  for (int code = 0; code < 256; ++code) bytes += static_cast<char>(code);
  CHECK(printable(spell(bytes)) == spell(bytes));
  CHECK(unspell(spell(bytes), length).value() == bytes);
  CHECK(unspell("<enq>AB<LEN>", length).value() ==
        "\x05"
        "AB3");
  CHECK_SAYS(unspell("<ENK>", length).error(), "no byte is called \"ENK\"");
  CHECK_SAYS(unspell("<ENQ", length).error(), "never closed");
}

TEST_CASE("random numbers are SplitMix64's and differ between streams") {
  Random published(1234567, "");
  CHECK(published.next() == 6457827717110365317U);
  CHECK(published.next() == 3203168211198807973U);
  CHECK(Random(1, "ab").next() != Random(1, "ba").next());
}

}  // namespace
}  // namespace ttyplc
