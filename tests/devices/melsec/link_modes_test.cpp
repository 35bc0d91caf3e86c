// The link unit's modes in which the program talks. The unit is module HE, at XE0 and YF0.

#include "base/text.hpp"
#include "support/play.hpp"
#include "support/program.hpp"
#include "support/test.hpp"

namespace ttyplc::testing {
namespace {

using namespace std::string_literals;

/// X0 sends D0 and what follows it, and X1 reads into D100. `setup` runs once, at the start.
Play talker(std::string_view format, std::string_view setup = "NOP", Timing timing = Timing::real) {
  return Play(
      with_program("a3sh",
                   fmt::format("LD M9038 | MOV K0 D999 | {} | LD X0 | TOP HE H0 D0 K20 | OUT YF0 | "
                               "LD X1 | AND XE1 | FROM HE H80 D100 K20 | OUT YF1 | INC D99 | "
                               "LD M9036 | FROM HE H116 D90 K2",
                               setup),
                   fmt::format("format: {}", format)),
      {.timing = timing});
}

void read_one(Play& play) {
  play.act("set: {X1: on}");
  play.wait(10ms);
  play.act("set: {X1: off}");
  play.wait(30ms);
}

const std::string in_bytes = "TO HE H103 K1 K1";

TEST_CASE("no-protocol: a send ends when its last character has left") {
  Play play = talker("no-protocol");
  play.act("set: {D0: 19, D1: 0x4241, D2: 0x4443, X0: on}");
  // It sees the request at 20 ms. 38 characters of 10 bits at 19200 baud take 19.8 ms.
  play.wait(39ms);
  CHECK(play.value("XE0") == 0);
  play.wait(1ms);
  CHECK(play.value("XE0") == 1);
  CHECK(play.received == "ABCD" + std::string(34, '\0'));
  play.wait(1s);
  CHECK(play.received.size() == 38);
  play.act("set: {X0: off}");
  play.wait(20ms);
  CHECK(play.value("XE0") == 0);
}

TEST_CASE("no-protocol: 7 data bits lose a byte's top bit, and a bad length sends nothing") {
  Play play = talker("no-protocol", in_bytes);
  play.act("set: {D0: 1, D1: 0xC1, X0: on}");
  CHECK(play.ask("") == "A");
  play.act("set: {X0: off}");
  play.wait(30ms);
  play.act("set: {D0: 255, X0: on}");
  CHECK(play.ask("").empty());
  CHECK(play.value("XE0") == 1);
  CHECK_SAYS(join(play.journal, ""), "says 255 bytes, and the send area takes 1 to 254");
}

TEST_CASE("no-protocol: a message ends at the end code or the length") {
  SUBCASE("CR LF, in words, rounded up") {
    Play play = talker("no-protocol");
    play.ask("ABC\r");
    CHECK(play.value("XE1") == 0);
    CHECK_SAYS(join(play.journal, ""), "nothing until <CR><LF> or 254 bytes");
    play.ask("\n");
    read_one(play);
    CHECK(play.value("D100 == 3 and D101 == 0x4241 and D102 == 0x0D43 and D103 == 0x0A") == 1);
    CHECK(play.value("XE1") == 0);
  }
  SUBCASE("one byte, or a count, whichever comes first") {
    Play play = talker("no-protocol", in_bytes + " | TO HE H100 H3 K1 | TO HE H108 K4 K1");
    play.ask("A\x03QRSTU");
    read_one(play);
    CHECK(play.value("D100 == 2 and D101 == 0x0341") == 1);
    read_one(play);
    CHECK(play.value("D100 == 4 and D102 == 0x5453 and not XE1") == 1);
  }
  SUBCASE("in pieces, where the area is small") {
    Play play = talker("no-protocol", in_bytes + " | TO HE H107 K3 K1");
    play.ask("ABCDE\r\n");
    read_one(play);
    CHECK(play.value("D100") == 4);
    read_one(play);
    CHECK(play.value("D100 == 3 and D101 == 0x0D45") == 1);
  }
}

std::string lines(int count) {
  std::string text;
  for (int i = 0; i < count; ++i) text += "12345678\r\n";
  return text;
}

TEST_CASE("no-protocol: 280 bytes wait for the program, and more are lost") {
  Play play = talker("no-protocol", "LD X2 | TOP HE H10D K1 K1");
  play.ask(lines(31));
  CHECK_SAYS(join(play.journal, ""), "280 bytes wait already");
  CHECK(find_named(play.simulation.world().devices().front().lamps(), "SIO")->lit);
  SUBCASE("all that was kept is handed over") {
    play.act("set: {X1: on}");
    CHECK(play.ask("").empty());
    CHECK(play.value("D99") == 29);
  }
  SUBCASE("10DH throws it away") {
    play.act("press: X2");
    play.act("set: {X1: on}");
    play.wait(1s);
    CHECK(play.value("D99") == 1);
  }
}

TEST_CASE("no-protocol: DC codes") {
  SUBCASE("it stops the host when nearly full, and lets it go on") {
    Play play = talker("no-protocol", "TO HE H11A H101 K1");
    CHECK(play.ask(lines(27)).empty());
    CHECK(play.ask(lines(1)) == "\x13");
    play.act("set: {X1: on}");
    CHECK(play.ask("") == "\x11");
  }
  SUBCASE("the host stops it") {
    Play play = talker("no-protocol", "TO HE H11A H101 K1");
    play.ask("\x13");
    play.act("set: {D0: 1, D1: 0x4241, X0: on}");
    CHECK(play.ask("").empty());
    CHECK(play.ask("\x11") == "AB");
  }
  SUBCASE("DC2 and DC4 wrap the data both ways") {
    Play play = talker("no-protocol", "TO HE H11A H201 K1");
    play.act("set: {D0: 1, D1: 0x4241, X0: on}");
    CHECK(play.ask("NO\r\n\x12OK\r\n\x14") ==
          "\x12"
          "AB\x14");
    read_one(play);
    CHECK(play.value("D101 == 0x4B4F and not XE1") == 1);
  }
}

TEST_CASE("line faults strike what the program sends, and what it is sent") {
  Play play = talker("no-protocol", "NOP", Timing::instant);
  play.act("inject: {fault: drop-request, count: 1}");
  play.act("inject: {fault: duplicate, count: 1}");
  play.ask("A\r\n");
  CHECK(play.value("XE1") == 0);
  play.ask("B\r\n");
  CHECK(play.value("XE1") == 1);
  play.act("set: {D0: 1, D1: 0x4241, X0: on}");
  CHECK(play.ask("") == "ABAB");

  play.act("set: {X0: off}");
  play.act("inject: unplug");
  play.wait(30ms);
  play.act("set: {X0: on}");
  CHECK(play.ask("").empty());
  CHECK(play.value("XE0") == 1);
}

// 3 + 0 + 41H + 42H + FFH is 185H.
const std::string three_bytes =
    "\x05\x03\x00"
    "AB\xFF\x85\x01"s;

TEST_CASE("bidirectional: the host's message has its ACK once the program has read it") {
  Play play = talker("bidirectional", in_bytes);
  CHECK(play.ask(three_bytes).empty());
  CHECK(play.value("XE1") == 1);
  read_one(play);
  CHECK(play.ask("") == "\x06");
  CHECK(play.value("D100 == 3 and D101 == 0x4241 and D102 == 0xFF") == 1);
}

TEST_CASE("bidirectional: a bad message has a NAK, and never reaches the program") {
  Play play = talker("bidirectional", in_bytes);
  CHECK(play.ask("\x05\x03\x00"
                 "AB\xFF\x86\x01"s) == "\x15\x81\x00"s);
  CHECK(play.value("D91 == 0x81 and not XE1") == 1);
  CHECK_SAYS(join(play.journal, ""), "the sum is 0186, should be 0185");
  CHECK(play.ask("\x05\xFF\x00"
                 "ABC"s) == "\x15\x83\x00"s);
  CHECK(play.ask("\x05\x00\x00"s) == "\x15\x83\x00"s);
  play.ask(three_bytes);
  CHECK(play.value("XE1") == 1);
}

TEST_CASE("bidirectional: the program's message waits for the host's answer") {
  Play play = talker("bidirectional", in_bytes + " | TO HE H113 K25 K1");
  play.act("set: {D0: 3, D1: 0x4241, D2: 0xFF, X0: on}");
  CHECK(play.ask("") == three_bytes);
  CHECK(play.value("XE0") == 0);
  std::string answer = "\x06";
  int error = 0;
  SUBCASE("ACK") {}
  SUBCASE("NAK") { answer = "\x15\x22\x00"s, error = 0x22; }
  SUBCASE("NAK with no code") { answer = "\x15", error = 0x10; }
  SUBCASE("none") { answer = "", error = 2; }
  play.ask(answer);
  play.wait(600ms);
  CHECK(play.value("XE0") == 1);
  CHECK(play.value("D90") == error);
}

TEST_CASE("bidirectional: lengths in words, no sum, and both sides at once") {
  Play play = talker("bidirectional", "TO HE H115 K1 K1 | TO HE H114 H100 K1");
  play.act("set: {D0: 1, D1: 0x4241, X0: on}");
  CHECK(play.ask("") ==
        "\x05\x01\x00"
        "AB"s);
  play.ask(
      "\x05\x01\x00"
      "CD"s);
  CHECK(play.value("XE0 and D90 == 3 and XE1") == 1);
}

TEST_CASE("with instant timing the program takes each message, though no time passes") {
  for (const auto& [format, message, answer] : {std::array{"bidirectional"s, three_bytes, "\x06"s},
                                                std::array{"no-protocol"s, lines(1), ""s}}) {
    Play play = talker(format, in_bytes, Timing::instant);
    play.act("set: {X1: on}");
    for (int i = 0; i < 40; ++i) {
      play.send(message);
      CHECK(std::exchange(play.received, "") == answer);
    }
    CHECK(play.value("D99") == 40);
  }
}

TEST_CASE("bidirectional: error-reply takes its codes") {
  Play play = talker("bidirectional", in_bytes);
  CHECK(play.act("inject: {fault: error-reply, code: 81}") == "");
  CHECK(play.ask(three_bytes) == "\x15\x81\x00"s);
}

TEST_CASE("a unit with no station number cannot share a line") {
  CHECK_SAYS(problems_of("devices: {a: {model: a3sh, format: no-protocol}, b: {model: a3sh, line: "
                         "a, station: 1}}"),
             "a has no station number");
  CHECK_SAYS(problems_of("devices: {a: {model: sequencer}, b: {model: sequencer, line: a}}"),
             "no station number");
}

const std::string on_demand =
    "LD X0 | TOP HE H103 D5 K1 | TOP HE H120 D0 K2 | TOP HE H109 D2 K2 | LD M9036 | FROM HE H10C "
    "D9 K1";

TEST_CASE("on demand: a data frame from PC number FE") {
  Play play(with_program("a3sh", on_demand));
  play.act("set: {D0: 0x1234, D1: 0x5678, D2: 0x120, D3: 2}");
  SUBCASE("in words") {
    play.act("set: {X0: on}");
    play.wait(21ms);
    CHECK(play.value("XE3") == 1);
    // 30H + 30H + 46H + 45H + (31H to 38H) + 03H is 292H.
    CHECK(play.ask("") ==
          "\x02"
          "00FE12345678\x03"
          "92\r\n");
    CHECK(play.value("XE3") == 0);
  }
  SUBCASE("in bytes") {
    play.act("set: {D5: 1, D3: 4, X0: on}");
    CHECK(play.ask("") ==
          "\x02"
          "00FE34127856\x03"
          "92\r\n");
  }
  SUBCASE("not in the middle of a request") {
    play.send(
        "\x05"
        "00FF");
    play.act("set: {X0: on}");
    CHECK(play.ask("").empty());
    // ENQ 00FF TT 0 01 A sums to 266H.
    const std::string both = play.ask("TT001A66\r\n");
    CHECK(
        both.starts_with("\x02"
                         "00FE"));
    CHECK_SAYS(both,
               "\x02"
               "00FF01A");
  }
  SUBCASE("an EOT does not cut it") {
    play.act("set: {X0: on}");
    play.wait(21ms);
    CHECK(play.ask("\x04\r\n").ends_with("92\r\n"));
  }
  SUBCASE("a bad range") {
    play.act("set: {D2: 0x7FF, X0: on}");
    CHECK(play.ask("").empty());
    CHECK(play.value("D9") == 1);
  }
}

TEST_CASE("a mode change, signal by signal") {
  Play play(
      with_program("a3sh", "LD X0 | TOP HE H119 D0 K1 | OUT YF9 | LD M9036 | FROM HE H118 D1 K1"));
  const auto change_to = [&](int mode) {
    play.act(fmt::format("set: {{D0: {}, X0: on}}", mode));
    play.wait(20ms);
    CHECK(play.value("XE9 and not XE7") == 1);
    play.act("set: {X0: off}");
    play.wait(20ms);
    CHECK(play.value("XE7 and not XE9") == 1);
  };
  change_to(1);
  CHECK(play.value("D1") == 1);
  CHECK(play.ask("\x05"
                 "00FFTT001A66") ==
        "\x02"
        "00FF01A\x03"
        "91");
  change_to(5);
  CHECK(play.ask("\x05"
                 "00FFTT001A66\r\n")
            .empty());
  CHECK(play.value("XE1") == 1);
  change_to(0);
  CHECK(play.value("D1 == 4 and not XE1") == 1);
}

TEST_CASE("a host reads and changes the program's presets, at FE00H and FF00H") {
  Play play(with_program("a3sh", "LD X0 | OUT T1 K50 | OUT C0 D3", "sum_check: false"));
  CHECK(play.ask("\x05"
                 "00FFMR0FE0101\r\n") ==
        "\x02"
        "00FF0032\x03\r\n");
  CHECK(play.ask("\x05"
                 "00FFMR0FF0001\r\n") ==
        "\x02"
        "00FF8006\x03\r\n");
  CHECK(play.ask("\x05"
                 "00FFMW0FE01010002\r\n") ==
        "\x06"
        "00FF\r\n");
  play.act("set: {X0: on}");
  play.wait(210ms);
  CHECK(play.value("TS1") == 1);
}

}  // namespace
}  // namespace ttyplc::testing
