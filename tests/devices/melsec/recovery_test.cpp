#include "base/notation.hpp"
#include "base/random.hpp"
#include "support/frames.hpp"
#include "support/noise.hpp"
#include "support/rig.hpp"
#include "support/test.hpp"
#include "support/transcript.hpp"

namespace ttyplc::testing {
namespace {

std::vector<std::string> requests_in(const Framing& framing) {
  std::vector<std::string> requests;
  for (const Transcript& transcript : read_transcripts("melsec")) {
    if (!transcript.devices.front().starts_with(framing.keys())) continue;
    for (const Turn& turn : transcript.turns) requests.push_back(turn.request);
  }
  return requests;
}

void check_recovery(Timing timing, int rounds) {
  for (const Framing& framing : Framing::all()) {
    const std::vector<std::string> requests = requests_in(framing);
    Random random(2024, framing.keys());
    Rig rig({framing.keys()}, timing);
    for (int round = 0; round < rounds; ++round) {
      const std::string noise = any_bytes(random, requests);
      INFO(framing.keys(), " after ", spell(noise));
      rig.send(noise + '\x04' + (framing.format == 4 ? "\r\n" : ""));
      if (timing == Timing::real) rig.wait(2s);
      rig.received();
      rig.journal.clear();

      rig.send(framing.request("BR0M903602"));
      // The noise may have set a constant scan of up to 2 s.
      if (timing == Timing::real) rig.wait(3s);
      const std::string reply = rig.received();
      REQUIRE(spell(reply) == spell(framing.data("10")));
    }
  }
}

TEST_CASE("any bytes then EOT then a good request give the good reply") {
  check_recovery(Timing::instant, 3000);
}

TEST_CASE("any bytes then EOT then a good request give the good reply in real timing") {
  check_recovery(Timing::real, 150);
}

TEST_CASE("any words that are written are read back") {
  Random random(7, "words");
  for (const Framing& framing : Framing::all()) {
    Rig rig({framing.keys()});
    for (int round = 0; round < 100; ++round) {
      const auto count = 1 + (random.next() % 64);
      const std::string place = fmt::format("D{:04}{:02X}", random.next() % (1025 - count), count);
      std::string words;
      while (words.size() < 4 * count) words += fmt::format("{:04X}", random.next() % 0x10000);
      rig.send(framing.request(fmt::format("WW0{}{}", place, words)));
      rig.send(framing.request("WR0" + place));
      REQUIRE(spell(rig.received()) == spell(framing.ack() + framing.data(words)));
    }
  }
}

}  // namespace
}  // namespace ttyplc::testing
