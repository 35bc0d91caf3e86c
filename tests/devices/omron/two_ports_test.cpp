#include "support/frames.hpp"
#include "support/host.hpp"
#include "support/play.hpp"
#include "support/program.hpp"
#include "support/test.hpp"

namespace ttyplc::testing {
namespace {

/// A CPM2AH with a host on each port. The one on RS-232C talks to node 3.
struct TwoPorts {
  explicit TwoPorts(Timing timing = Timing::real, const std::string& keys = "")
      : play(fmt::format("devices: {{plc: {{model: cpm2ah, mode: monitor, {} ports: {{rs232c: "
                         "{{serial: 19200 8N1, station: 3}}}}}}}}",
                         keys),
             {timing}) {}

  Play play;
  Host peripheral{play.simulation, "plc"};
  Host rs232c{play.simulation, "plc.rs232c"};
};

TEST_CASE("cpm2ah ports: each host sees what the other has written") {
  for (const Timing timing : {Timing::real, Timing::instant}) {
    TwoPorts plc(timing);
    CHECK(plc.peripheral.ask(sealed("@00WD00101234")) == sealed("@00WD00"));
    CHECK(plc.rs232c.ask(sealed("@03WD00115678")) == sealed("@03WD00"));
    CHECK(plc.peripheral.ask(sealed("@00RD00100002")) == sealed("@00RD0012345678"));
    CHECK(plc.rs232c.ask(sealed("@03RD00100002")) == sealed("@03RD0012345678"));
    CHECK(plc.rs232c.ask(sealed("@00RD00100002")).empty());
    CHECK(plc.peripheral.ask(sealed("@03RD00100002")).empty());
  }
}

TEST_CASE("cpm2ah ports: both work at the same time, each at its own speed") {
  TwoPorts plc;
  plc.peripheral.send(sealed("@00RD00000001"));
  plc.rs232c.send(sealed("@03RD00000001"));
  plc.play.wait(1s);
  // 17 characters, the end of a 3 ms cycle, and 15 characters. The requests take 19.5 and 8.9 ms.
  const auto ms_until = [](Instant time) { return 1000 * in_seconds(time.time_since_epoch()); };
  CHECK(ms_until(plc.peripheral.last_arrival()) == doctest::Approx(21 + (15 * 11 / 9.6)));
  CHECK(ms_until(plc.rs232c.last_arrival()) == doctest::Approx(9 + (15 * 10 / 19.2)));
}

TEST_CASE("cpm2ah ports: each has its own PC Setup words, which the other host can change") {
  TwoPorts plc;
  // 8N1 is shape 08, and 19200 baud is speed 04.
  CHECK(plc.peripheral.ask(sealed("@00RD66450009")) == sealed("@00RD00"
                                                              "00010804000000030000"
                                                              "0000000000000000"));

  CHECK(plc.peripheral.ask(sealed("@00WD6646000000000007")) == sealed("@00WD00"));
  CHECK(to_string(plc.rs232c.line().format()) == "1200 7E1");
  CHECK(to_string(plc.peripheral.line().format()) == "9600 7E2");
  CHECK(plc.rs232c.ask(sealed("@03MM")).empty());
  CHECK(plc.rs232c.ask(sealed("@07MM")) == sealed("@07MM0011"));
}

TEST_CASE("cpm2ah ports: the front switch gives both their defaults") {
  TwoPorts plc(Timing::real, "comm_switch: true,");
  CHECK(to_string(plc.rs232c.line().format()) == "9600 7E2");
  CHECK(plc.rs232c.ask(sealed("@00MM")) == sealed("@00MM0011"));
}

TEST_CASE("cpm2ah ports: each has its own error flags and reset bit") {
  TwoPorts plc;
  constexpr int both_ready = 0x2020;
  CHECK(plc.play.value("AR8") == both_ready);
  plc.rs232c.send(sealed("@03MM"), LineError::parity);
  plc.peripheral.send(sealed("@00MM"), LineError::framing);
  plc.play.wait(1s);
  CHECK(plc.play.value("AR8") == (both_ready | 0x0011 | 0x1200));

  CHECK(plc.play.act("set: {SR252.09: on}") == "");
  plc.play.wait(1s);
  CHECK(plc.play.value("AR8") == (both_ready | 0x1200));
  CHECK(plc.play.act("set: {SR252.08: on}") == "");
  plc.play.wait(1s);
  CHECK(plc.play.value("AR8") == both_ready);
}

TEST_CASE("cpm2ah ports: a long exchange and a QQ list belong to one port") {
  TwoPorts plc;
  CHECK(plc.peripheral.ask(sealed("@00WD00001111", false)) == "\r");
  CHECK(plc.rs232c.ask(sealed("@03WD01002222", false)) == "\r");
  CHECK(plc.peripheral.ask(sealed("3333")) == sealed("@00WD00"));
  CHECK(plc.rs232c.ask(sealed("4444")) == sealed("@03WD00"));
  CHECK(plc.play.value("DM1 == 0x3333 and DM101 == 0x4444") == 1);

  CHECK(plc.peripheral.ask(sealed("@00QQMRDM  0001CH")) == sealed("@00QQMR00"));
  CHECK(plc.rs232c.ask(sealed("@03QQIR")) == sealed("@03QQIR19"));
  CHECK(plc.peripheral.ask(sealed("@00QQIR")) == sealed("@00QQIR003333"));
}

TEST_CASE("cpm2ah ports: with comm_port rs232c, the further one is the peripheral port") {
  Play play(
      "devices: {plc: {model: cpm2ah, comm_port: rs232c, ports: {peripheral: {station: 9}}}}");
  CHECK(play.value("DM6653 == 9 and DM6648 == 0") == 1);
  CHECK(Host(play.simulation, "plc.peripheral").ask(sealed("@09MM")) == sealed("@09MM0011"));
}

TEST_CASE("cpm2ah ports: a program passes bytes from a no-protocol port to a Host Link one") {
  // RS-232C has no protocol, and CR LF ends a message.
  const std::string yaml = with_program(
      "cpm2ah", "LD AR8.06|RXD DM0 #0000 #0002|TXD DM0 #1000 #0002|TXD DM0 #0000 #0001",
      "ports: {rs232c: pty}, memory: {DM6645: 0x1000, DM6648: 0x2000}");
  for (const Timing timing : {Timing::real, Timing::instant}) {
    Play play(yaml, {timing});
    Host scale(play.simulation, "plc.rs232c");
    CHECK(scale.ask("OK\r\n") == "O\r\n");
    CHECK(play.ask(sealed("@00RD00000001")) == sealed("@00EX4F4B") + sealed("@00RD004F4B"));
  }
}

}  // namespace
}  // namespace ttyplc::testing
