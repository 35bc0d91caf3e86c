// What a CPM2A's program does on the wire, and what a host does to the program.

#include "base/text.hpp"
#include "support/play.hpp"
#include "support/program.hpp"
#include "support/test.hpp"

namespace ttyplc::testing {
namespace {

std::string framed(const std::string& body) {
  unsigned fcs = 0;
  for (const char c : body) fcs ^= static_cast<unsigned char>(c);
  return body + hex(fcs, 2) + "*\r";
}

void check_reply(Play& play, const std::string& request, const std::string& reply) {
  CHECK(play.ask(framed("@00" + request)) == framed("@00" + reply));
}

TEST_CASE("TXD sends EX, high byte first, and the ready flag follows it") {
  Play play(with_program("cpm2ah", "LD 0.00 | @TXD(48) DM0 #1000 #0003", "station: 12"));
  play.act("set: {DM0: 0x12AB, DM1: 0xCD00, IR0.00: on}");
  play.wait(20ms);
  CHECK(play.value("AR8.13") == 0);
  CHECK(play.ask("") == framed("@12EX12ABCD"));
  CHECK(play.value("AR8.13") == 1);
}

TEST_CASE("TXD: the PC Setup's delay parts two sends, and the other port is not heard") {
  Play play(with_program("cpm2ah",
                         "LD 0.00 | AND AR8.13 | TXD DM0 #1000 #0 | LD 0.01 | TXD DM0 #0 #0",
                         "memory: {DM6652: 0x40}"));
  play.act("set: {IR0: 3}");
  // At 10 ms, and then each 400 ms after the last has left.
  const std::string frame = framed("@00EX");
  CHECK(play.ask("") == frame + frame + frame);
  CHECK_SAYS(join(play.journal, ""), "Set comm_port: rs232c");
}

TEST_CASE("no-protocol: RXD and TXD, between the PC Setup's codes") {
  Play play(with_program("cpm2ah",
                         "LD AR8.14 | MOV AR10 DM9 | RXD DM0 #1000 DM9 | TXD DM0 #1001 #2",
                         "memory: {DM6650: 0x1000, DM6653: 0x2100, DM6654: 0x0002}"));
  CHECK(play.ask("x\x02"
                 "ABC\r\n") ==
        "\x02"
        "BA\r\n");
  CHECK(play.value("DM9 == 3 and DM0 == 0x4142 and DM1 == 0x4300 and not AR8.14") == 1);
}

TEST_CASE("R#, R$, W# and W$ reach the program's timers") {
  Play play(with_program("cpm2ah", "LD 0.00 | TIM 001 #0030 | LD 0.00 | LD 0.01 | CNT 002 DM0010",
                         "mode: monitor"));
  CHECK(play.ask("@00R#TIM 000140*\r") == "@00R#00003032*\r");
  check_reply(play, "R#CNT 0002", "R#16");
  check_reply(play, "R#TIMH0001", "R#16");
  check_reply(play, "R$0001TIM 0001", "R$00CON 0030");
  check_reply(play, "R$0004CNT 0002", "R$00DM  0010");
  check_reply(play, "R$0003CNT 0002", "R$16");
  check_reply(play, "W$0004CNT 0002HR  0020", "W$15");
  check_reply(play, "W$0004CNT 0002DM* 0005", "W$00");
  check_reply(play, "R$0004CNT 0002", "R$00DM* 0005");
  check_reply(play, "W#TIM 00010002", "W#00");

  play.act("inject: {fault: power-loss, for: 1s}");
  play.wait(2s);
  play.act("set: {IR0.00: on}");
  play.wait(100ms);  // it may end up to one tick early
  CHECK(play.value("TF1") == 0);
  play.wait(110ms);
  CHECK(play.value("TF1") == 1);
  check_reply(play, "W#TIM 00010009", "W#01");
}

TEST_CASE("MS and MF tell of the program's message and alarms") {
  Play play(with_program("cpm2ah", "LD 0.00 | @MSG(46) DM0 | @FAL 12 | LD 0.01 | FALS 34",
                         "memory: {DM0: [0x4A41, 0x4D0D]}"));
  play.act("press: IR0.00");
  check_reply(play, "MS", "MS0002A8JAM             ");
  check_reply(play, "MF01", "MF0000800012");
  play.act("press: IR0.01");
  check_reply(play, "MS", "MS0092A8");
  check_reply(play, "MF00", "MF0080000034");
}

TEST_CASE("a host's forced bit holds against the program within a cycle") {
  Play play(
      with_program("cpm2ah", "LD 0.00 | OUT 200.00 | LD 200.00 | OUT 10.00", "mode: monitor"));
  check_reply(play, "KSCIO 020000", "KS00");
  CHECK(play.value("IR10.00") == 1);
}

}  // namespace
}  // namespace ttyplc::testing
