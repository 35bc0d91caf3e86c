#include "base/notation.hpp"
#include "base/random.hpp"
#include "base/text.hpp"
#include "support/frames.hpp"
#include "support/rig.hpp"
#include "support/test.hpp"

namespace ttyplc::testing {
namespace {

/// 70 words, in frames of 30, 31 and 9. Each frame starts with its own number.
struct LongRead {
  Rig rig{{"model: cpm2ah, scan: 50ms, memory: {DM0: 1, DM30: 2, DM61: 3}"}, Timing::real};
  std::string request = sealed("@00RD00000070");
  std::vector<std::string> frames{sealed("@00RD000001" + std::string(116, '0'), false),
                                  sealed("0002" + std::string(120, '0'), false),
                                  sealed("0003" + std::string(32, '0'))};

  std::string ask(std::string_view bytes) {
    rig.send(bytes);
    rig.wait(1s);
    return rig.received();
  }
};

TEST_CASE_FIXTURE(LongRead, "stray CRs: each that comes during a frame asks for one more frame") {
  rig.send(request);
  rig.wait(80ms);
  CHECK(ask("\r\r\r\r") == join(frames, ""));
  CHECK(ask(sealed("@00MM")) == sealed("@00MM0011"));
}

TEST_CASE_FIXTURE(LongRead, "stray CRs: one that comes before a frame has started is ignored") {
  CHECK(ask(request + "\r") == frames[0]);
  CHECK(ask("\r\r") == frames[1]);
  CHECK(ask("\r") == frames[2]);
}

TEST_CASE_FIXTURE(LongRead, "stray CRs: whenever they come, no frame is left out") {
  Random random(5, "gaps");
  for (int round = 0; round < 60; ++round) {
    const double longest_gap_s = random.between(0.001, 0.2);
    std::string heard;
    for (rig.send(request); !heard.ends_with("*\r"); heard += rig.received()) {
      rig.send("\r");
      rig.wait(from_seconds(random.between(0.0012, 0.0012 + longest_gap_s)));
      REQUIRE(rig.world.now() < Instant{} + 10min);
    }
    REQUIRE(spell(heard) == spell(join(frames, "")));
  }
}

TEST_CASE_FIXTURE(LongRead, "a command that cancels a frame of a long reply leaves no gap in it") {
  CHECK(ask(request + sealed("@00MM")) == sealed("@00MM0011"));
  CHECK(ask(request) == frames[0]);
  CHECK(ask("\r" + sealed("@00MM")) == frames[1]);
  CHECK(ask("\r") == frames[2]);
}

TEST_CASE("a frame that does not start with @ is discarded only on a strict line") {
  for (const Timing timing : {Timing::real, Timing::instant}) {
    for (const bool is_strict : {false, true}) {
      Rig rig({"model: cpm2ah, mode: monitor", "model: cpm2ah, station: 1"}, timing);
      rig.world.line(0).set_strict(is_strict);
      rig.send("xx" + sealed("@00WD00000007"));
      rig.wait(1s);
      CHECK(rig.received() == (is_strict ? "" : sealed("@00WD00")));
      CHECK(rig.get("DM0") == (is_strict ? 0 : 7));
      CHECK_SAYS(std::exchange(rig.journal, {}), "a real PLC may discard it");

      // LF is no part of a frame, and a CR ends whatever came before it.
      rig.send("xx\r\n" + sealed("@01MM"));
      rig.wait(1s);
      CHECK(rig.received() == sealed("@01MM0011"));
      CHECK(rig.journal.find("may discard") == std::string::npos);
    }
  }
}

}  // namespace
}  // namespace ttyplc::testing
