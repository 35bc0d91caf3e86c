#include "sim/ports/error_marks.hpp"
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
  // WILL BINARY: DO, and only once. The server adds its own WILL BINARY and DO COM-PORT.
  CHECK(answer("\xFF\xFB\0"s) == "\xFF\xFD\0\xFF\xFB\0\xFF\xFD\x2C"s);
  CHECK(answer("\xFF\xFB\0"s) == "");
  CHECK(answer("\xFF\xFD\0"s) == "");               // DO BINARY is the answer to that WILL
  CHECK(answer("\xFF\xFD\x01") == "\xFF\xFC\x01");  // DO ECHO: WONT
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

TEST_CASE("RFC 2217: a CR is followed by NUL until binary mode is agreed") {
  Rfc2217 server(format("9600 7E2"));
  const auto data_in = [&](const std::string& bytes) {
    std::string data;
    server.receive(bytes, [&](std::string_view more) { data += more; });
    return data;
  };
  CHECK(data_in("A\r\0\0B\r\n\r"s) == "A\r\0B\r\n\r"s);
  CHECK(data_in("\0C"s) == "C");
  CHECK(server.encode("\r\xFF") == "\r\xFF\xFF");
  data_in("\xFF\xFB\0\xFF\xFE\0"s);  // WILL BINARY, DONT BINARY
  CHECK(data_in("\r\0"s) == "\r\0"s);
  CHECK(server.encode("\r") == "\r\0"s);
  data_in("\xFF\xFD\0"s);  // DO BINARY
  CHECK(server.encode("\r") == "\r");
}

TEST_CASE("an adapter's marks become line errors, and a doubled FF becomes one") {
  ErrorMarks marks;
  std::string text;
  for (const char byte : "A\xFF\xFF\0\xFF\0B\xFF\0\0\xFF\0\xFF"s) {
    if (const auto character = marks.push(byte, format("9600 8E1"))) {
      text += character->value;
      if (character->line_error == LineError::parity) text += "(parity)";
      if (character->line_error == LineError::framing) text += "(framing)";
    }
  }
  CHECK(text == "A\xFF\0B(parity)\0(framing)\xFF(parity)"s);
}

}  // namespace
}  // namespace ttyplc::testing
