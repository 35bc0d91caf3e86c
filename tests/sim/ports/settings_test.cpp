#include "sim/ports/rfc2217.hpp"
#include "support/test.hpp"

namespace ttyplc::testing {
namespace {

using namespace std::string_literals;

SerialFormat format(std::string_view text) { return parse_serial_format(text).value(); }

TEST_CASE("across a cable, a receiver makes of the bits what a UART would") {
  const auto heard = [](std::string_view bytes, std::string_view sender,
                        std::string_view receiver) {
    std::string text;
    for (const auto& [byte, line_error] : across(bytes, format(sender), format(receiver))) {
      text += fmt::format("{:02X}", static_cast<unsigned char>(byte));
      if (line_error != LineError::none) text += line_error == LineError::parity ? 'p' : 'f';
      text += ' ';
    }
    return text;
  };
  // A has two bits set, and C three.
  CHECK(heard("AC", "9600 7E1", "9600 7E1") == "41 43 ");
  CHECK(heard("AC", "9600 7E2", "9600 7E1") == "41 43 ");
  CHECK(heard("AC", "9600 8N1", "9600 7E1") == "41 43p ");
  CHECK(heard("AC", "9600 7E1", "9600 8N1") == "41 C3 ");
  CHECK(heard("AC", "9600 7O1", "9600 7E1") == "41p 43p ");
  // At half the speed the start bit lasts for two, and a nought for as long as a break.
  CHECK(heard("\xFF", "9600 8N1", "19200 8N1") == "FE ");
  CHECK(heard("\0"s, "9600 8N1", "19200 8N1") == "00f ");
}

TEST_CASE("RFC 2217: options and settings are answered with the numbers of the RFC") {
  Rfc2217 server(format("9600 7E2"));
  std::string data;
  const auto answer = [&](const std::string& bytes) {
    return server.receive(bytes, [&](std::string_view more) { data += more; });
  };
  CHECK(answer("\xFF\xFD\x01") == "\xFF\xFC\x01");  // DO ECHO: WONT
  CHECK(answer("\xFF\xFB\0"s) == "\xFF\xFD\0"s);    // WILL BINARY: DO, and only once
  CHECK(answer("\xFF\xFB\0"s) == "");
  // SET-BAUDRATE 0 asks for it. 9600 is 2580H, and 19200 is 4B00H.
  CHECK(answer("\xFF\xFA\x2C\x01\0\0\0\0\xFF\xF0"s) == "\xFF\xFA\x2C\x65\0\0\x25\x80\xFF\xF0"s);
  answer("A\xFF\xFA\x2C\x01\0\0\x4B\0\xFF\xF0\xFF\xFA\x2C\x03\x02\xFF\xF0\xFF\xFFZ"s);
  CHECK(server.settings().format == format("19200 7O2"));
  CHECK(data == "A\xFFZ");
  // SET-CONTROL 13 asks for the inbound flow control: 14 is none. 17, by DCD, leaves the
  // outbound 1.
  for (const auto& [asked, told] :
       {std::pair{'\15', '\16'}, {'\17', '\17'}, {'\15', '\17'}, {'\21', '\1'}})
    CHECK(answer("\xFF\xFA\x2C\x05"s + asked + "\xFF\xF0") ==
          "\xFF\xFA\x2C\x69"s + told + "\xFF\xF0");
}

}  // namespace
}  // namespace ttyplc::testing
