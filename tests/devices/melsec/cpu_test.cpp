#include "base/text.hpp"
#include "support/frames.hpp"
#include "support/rig.hpp"
#include "support/test.hpp"

namespace ttyplc::testing {
namespace {

using namespace std::string_literals;

const Framing format4;

std::string lit_lamps(Rig& rig) {
  std::vector<std::string> lit;
  for (const Lamp& lamp : rig.world.devices().front().controller().lamps()) {
    if (lamp.lit) lit.emplace_back(lamp.name);
  }
  return join(lit, ", ");
}

TEST_CASE("cpu: the clock relays have their periods and are on half the time") {
  for (const auto& [relay, period_ms] : {std::pair{"M9030", 100},
                                         {"M9031", 200},
                                         {"M9032", 1000},
                                         {"M9033", 2000},
                                         {"M9034", 60000}}) {
    Rig rig({"scan: 10ms"});
    int rises = 0;
    int samples_on = 0;
    int last = 0;
    for (int sample = 0; sample < 60; ++sample) {
      rig.wait(period_ms * 100us);
      const int now = rig.get(relay);
      rises += now > last ? 1 : 0;
      samples_on += now;
      last = now;
    }
    CHECK(rises == 6);
    CHECK(samples_on == 30);
  }
}

TEST_CASE("cpu: M9038 is on for the first scan of RUN and M9039 after it") {
  Rig rig({"scan: 10ms"});
  const auto both = [&] { return fmt::format("{}{}", rig.get("M9038"), rig.get("M9039")); };
  CHECK(both() == "01");
  rig.send(format4.request("RS0"));
  rig.wait(100ms);
  CHECK(both() == "00");
  rig.send(format4.request("RR0"));
  CHECK(both() == "10");
  rig.wait(10ms);
  CHECK(both() == "01");
}

TEST_CASE("cpu: the calendar is set on M9025's rise and runs over a leap day") {
  Rig rig({"scan: 100ms, memory: {M9028: on}"});
  const auto clock = [&] {
    return fmt::format("{:04X} {:04X} {:04X} {}", rig.get("D9025"), rig.get("D9026"),
                       rig.get("D9027"), rig.get("D9028"));
  };
  rig.wait(61s);
  CHECK(clock() == "0001 0100 0101 6");

  const auto set_clock = [&](const std::string& words) {
    for (const std::string& text :
         {"BT002M90250M90280"s, "WW0D902504" + words, "BT001M90251"s, "BT001M90281"s}) {
      rig.send(format4.request(text));
    }
  };
  set_clock("2402282359580003");
  rig.wait(3s);
  CHECK(clock() == "2402 2900 0001 4");
  CHECK(rig.get("M9026") == 0);

  for (const char* bad :
       {"2302290000000000", "2401012400000000", "24010100005A0000", "2401010000000007"}) {
    set_clock(bad);
    CHECK(rig.get("M9026") == 1);
    CHECK(clock() == "2402 2900 0001 4");
  }
}

TEST_CASE("cpu: D9020 stretches the scan and D9017 to D9019 report it") {
  Rig rig({"scan: 25ms"});
  rig.wait(1s);
  rig.set("D9020", 7);
  rig.wait(1s);
  rig.set("D9020", 4);
  rig.wait(1s);
  CHECK(rig.get("D9017") == 2);
  CHECK(rig.get("D9018") == 4);
  CHECK(rig.get("D9019") == 7);
}

TEST_CASE("link unit: the lamps and the sequence state follow an exchange") {
  Rig rig({"scan: 1ms"}, Timing::real);
  const auto state = [&] { return rig.get("XE4") + (2 * rig.get("XE5")) + (4 * rig.get("XE6")); };
  CHECK(lit_lamps(rig) == "POWER, RUN, LINK RUN, CPU, NEU");
  CHECK(state() == 1);

  const std::string request = format4.request("PCA");
  rig.send(request.substr(0, 1));
  rig.wait(10ms);
  CHECK(lit_lamps(rig) == "POWER, RUN, LINK RUN, RD, CPU");
  CHECK(state() == 2);
  rig.send(request.substr(1, 2));
  rig.wait(10ms);
  CHECK(state() == 3);
  rig.send(request.substr(3));
  rig.wait(50ms);
  CHECK(state() == 5);
  rig.wait(57ms);
  CHECK(lit_lamps(rig) == "POWER, RUN, LINK RUN, SD, CPU, ACK");

  rig.send(bytes_of("<ENQ>00FFPC000<CR><LF>"));
  rig.wait(1s);
  CHECK(lit_lamps(rig) == "POWER, RUN, LINK RUN, CPU, NEU, NAK, P/S");
  rig.send(format4.request("RS0"));
  rig.wait(1s);
  CHECK(lit_lamps(rig) == "POWER, LINK RUN, CPU, NEU, ACK, P/S");
}

}  // namespace
}  // namespace ttyplc::testing
