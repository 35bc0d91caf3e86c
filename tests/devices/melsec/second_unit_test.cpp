#include "base/text.hpp"
#include "support/frames.hpp"
#include "support/host.hpp"
#include "support/play.hpp"
#include "support/program.hpp"
#include "support/test.hpp"

namespace ttyplc::testing {
namespace {

/// A host on a link unit, with that unit's switches.
struct UnitHost {
  Host host;
  Framing framing;

  bool reads(const std::string& request, const std::string& data) {
    return host.ask(framing.request(request)) == framing.data(data);
  }
  bool is_acknowledged(const std::string& request) {
    return host.ask(framing.request(request)) == framing.ack();
  }
  bool is_refused(const std::string& request, const std::string& code) {
    return host.ask(framing.request(request)) == framing.nak(code);
  }
};

struct TwoUnits {
  explicit TwoUnits(Timing timing = Timing::real, const std::string& keys = "")
      : play(fmt::format("devices: {{plc: {{model: a3sh, ports: {{link2: {{{} format: 1, "
                         "sum_check: off, station: 5, serial: 9600 8N1}}}}}}}}",
                         keys),
             {timing}) {}

  Play play;
  UnitHost first{{play.simulation, "plc"}, {}};
  UnitHost second{{play.simulation, "plc.link2"}, {1, false, "05"}};
};

TEST_CASE("a3sh link2: each host sees what the other has written") {
  for (const Timing timing : {Timing::real, Timing::instant}) {
    TwoUnits plc(timing);
    CHECK(plc.first.is_acknowledged("WW0D0010011234"));
    CHECK(plc.second.is_acknowledged("WW0D0011015678"));
    CHECK(plc.first.reads("WR0D001002", "12345678"));
    CHECK(plc.second.reads("WR0D001002", "12345678"));
  }
}

TEST_CASE("a3sh link2: it has its own switches, monitor list, signals and lamps") {
  TwoUnits plc(Timing::real, "write_in_run: off,");
  CHECK(plc.second.is_refused("WW0D0010011234", "00"));
  CHECK(plc.first.is_acknowledged("WW0D0010011234"));
  const std::vector<Lamp> lamps = plc.play.simulation.world().devices().front().lamps();
  CHECK(find_named(lamps, "link2 C/N")->lit);
  CHECK_FALSE(find_named(lamps, "C/N")->lit);

  CHECK(plc.first.is_acknowledged("WM001D0010"));
  CHECK(plc.second.is_refused("MN0", "03"));
  CHECK(plc.first.reads("MN0", "1234"));

  CHECK(plc.second.host.ask(plc.second.framing.request("GW01")).empty());
  CHECK(plc.play.value("X102 and not XE2 and X107 and XE7") == 1);
}

TEST_CASE("a3sh link2: CR and CW reach a unit's own buffer, and TR and TW reach either") {
  TwoUnits plc;
  CHECK(plc.second.is_acknowledged("CW00020001ABCD"));
  CHECK(plc.first.reads("CR00020001", "0000"));
  // Word 200H is bytes 800H and 801H. The units end at I/O numbers 0FF and 11F.
  CHECK(plc.first.reads("TR0008000211", "CDAB"));
  CHECK(plc.second.is_acknowledged("TW000800020F3412"));
  CHECK(plc.first.reads("CR00020001", "1234"));
  CHECK(plc.first.is_refused("TR0008000213", "12"));
}

TEST_CASE("a3sh link2: only the unit that stopped the CPU can start it again") {
  TwoUnits plc;
  CHECK(plc.second.is_acknowledged("RS0"));
  CHECK(plc.first.is_refused("RR0", "18"));
  CHECK(plc.play.value("M9042") == 1);
  CHECK(plc.second.is_acknowledged("RR0"));
  CHECK(plc.first.is_acknowledged("RS0"));
  CHECK(plc.second.is_refused("RR0", "18"));
}

TEST_CASE("a3sh link2: a program reads a no-protocol message from it, for a host on the first") {
  Play play(with_program("a3sh", "LD X121|FROM H12 H81 D0 K1|OUT Y131|END",
                         "ports: {link2: {format: no-protocol, link_io: 0x120}}"));
  CHECK(Host(play.simulation, "plc.link2").ask("OK\r\n").empty());
  CHECK(play.ask(Framing{}.request("WR0D000001")) == Framing{}.data("4B4F"));
}

}  // namespace
}  // namespace ttyplc::testing
