#include "support/frames.hpp"
#include "support/rig.hpp"
#include "support/test.hpp"

namespace ttyplc::testing {
namespace {

TEST_CASE("cpm2ah: each clock bit is off for half its period and then on") {
  for (const auto& [bit, period] : {std::pair{"SR254.0", 60000ms},
                                    {"SR254.1", 20ms},
                                    {"SR255.0", 100ms},
                                    {"SR255.1", 200ms},
                                    {"SR255.2", 1000ms}}) {
    Rig rig({"model: cpm2ah, scan: 1ms"});
    for (int quarter = 0; quarter < 12; ++quarter) {
      CHECK(rig.get(bit) == quarter / 2 % 2);
      rig.wait(period / 4);
    }
  }
}

TEST_CASE("cpm2ah: the clock is stopped and set and rounded through AR21") {
  Rig rig({"model: cpm2ah, mode: monitor, scan: 10ms"});
  const auto clock = [&] {
    return fmt::format("{:04X} {:04X} {:04X} {:04X} {:04X}", rig.get("AR20"), rig.get("AR19"),
                       rig.get("AR18"), rig.get("AR17"), rig.get("AR21"));
  };
  rig.wait(75s);
  CHECK(clock() == "0001 0100 0115 0001 0006");
  rig.send(sealed("@00WJ00214006"));
  rig.send(sealed("@00WJ0018593831232612"));
  rig.wait(5s);
  rig.send(sealed("@00WJ0021C004"));
  rig.wait(2s);
  CHECK(clock() == "2612 3123 5940 2359 0004");
  rig.send(sealed("@00WJ00212004"));
  CHECK(clock() == "2701 0100 0000 0000 0005");
}

TEST_CASE("cpm2ah: the least cycle is read when operation starts and shows in AR14 and AR15") {
  Rig rig({"model: cpm2ah, mode: program"});
  rig.send(sealed("@00WD66190110") + sealed("@00SC03"));
  CHECK(rig.get("SR253") == 0xA2F8);  // first cycle, always on, long cycle, and its code
  rig.wait(1s);
  CHECK(rig.get("SR253") == 0x22F8);
  CHECK(rig.get("AR14") == 0x1100);
  CHECK(rig.get("AR15") == 0x1100);
}

TEST_CASE("cpm2ah: the error log keeps the latest seven") {
  Rig rig({"model: cpm2ah, scan: 101ms"});
  for (int error = 1; error < 9; ++error) {
    rig.wait(1s);
    rig.send(sealed("@00MF01"));
  }
  CHECK(rig.get("DM2000") == 7);
  CHECK(rig.get("DM2002") == 0x0002);
  CHECK(rig.get("DM2020") == 0x0008);
}

TEST_CASE("cpm2ah: a damaged character and an overflow show in AR08 until good traffic") {
  Rig rig({"model: cpm2ah"});
  rig.send("@00MM40*\r", LineError::framing);
  rig.send(std::string(280, 'x'));
  rig.wait(3ms);
  CHECK(rig.get("AR8") == 0xB220);
  rig.send("@00MM40*\r");
  CHECK(rig.get("AR8") == 0x2020);
}

TEST_CASE("cpm2ah: the lamps show the mode and a fatal error") {
  const auto lit = [](const std::string& keys) {
    Rig rig({"model: cpm2ah, " + keys});
    std::string names;
    for (const Lamp& lamp : rig.world.devices().front().controller().lamps())
      names += lamp.lit ? fmt::format("{} ", lamp.name) : "";
    return names;
  };
  CHECK(lit("mode: monitor") == "PWR RUN ");
  CHECK(lit("mode: program") == "PWR ");
  CHECK(lit("scan: 121ms") == "PWR ERR/ALM ");
}

}  // namespace
}  // namespace ttyplc::testing
