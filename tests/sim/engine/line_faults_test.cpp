#include "base/text.hpp"
#include "support/frames.hpp"
#include "support/play.hpp"
#include "support/test.hpp"

namespace ttyplc::testing {
namespace {

const Framing computer_link;
const std::string read_d0 = computer_link.request("WR0D000001");
const std::string zero = computer_link.data("0000");

/// A letter for each request: y if it was answered, and - if not.
std::string answers(Play& play, const std::vector<std::string>& requests) {
  std::string letters;
  for (const std::string& request : requests) letters += play.ask(request).empty() ? '-' : 'y';
  return letters;
}

TEST_CASE("line faults: selectors pick their requests") {
  const std::string write_d0 = computer_link.request("WW0D0000010000");
  const std::string write_d5 = computer_link.request("WW0D00040200000000");
  const std::vector<std::pair<std::string, std::string>> cases{
      {"", "------"},
      {"command: ww", "y--y--"},
      {"command: [WR, BR]", "-yy-yy"},
      {"touches: D0", "--y--y"},
      {"touches: D5.3", "yy-yy-"},
      {"command: WW, touches: D0", "y-yy-y"},
      {"skip: 2", "yy----"},
      {"count: 2", "--yyyy"},
      {"command: WW, skip: 1, count: 2", "yy-y-y"},
      {"for: 2500ms", "---yyy"},
      {"chance: 0", "yyyyyy"}};
  for (const auto& [keys, expected] : cases) {
    for (const char* fault : {"drop-reply", "drop-request"}) {
      Play play(bare_a3sh);
      play.act(fmt::format("inject: {{fault: {}, {}}}", fault, keys));
      CHECK_MESSAGE(
          answers(play, {read_d0, write_d0, write_d5, read_d0, write_d0, write_d5}) == expected,
          keys);
      CHECK(play.simulation.fault_counts().at(0).fired == std::ranges::count(expected, '-'));
    }
  }
}

TEST_CASE("line faults: chance follows the seed, and another fault does not disturb it") {
  const auto pattern = [](const std::string& seed, bool with_another) {
    Play play(bare_a3sh + "seed: " + seed, {Timing::instant});
    if (with_another) play.act("inject: {fault: garbage, chance: 0.5}");
    play.act("inject: {fault: drop-reply, chance: 0.25}");
    return answers(play, std::vector(200, read_d0));
  };
  const std::string first = pattern("1", false);
  CHECK(std::abs(std::ranges::count(first, '-') - 50) < 25);  // four standard deviations
  CHECK(first == pattern("1", true));
  CHECK(first != pattern("2", false));
}

TEST_CASE("line faults: a cut with a selector begins at its request") {
  const std::vector<std::pair<std::string, std::string>> cases{{"for: 1500ms", "--yyyy"},
                                                               {"skip: 1, for: 1500ms", "y--yyy"},
                                                               {"skip: 1", "y-----"},
                                                               {"skip: 1, count: 3", "y---yy"},
                                                               {"count: 2, for: 1500ms", "----yy"}};
  for (const auto& [keys, expected] : cases) {
    for (const char* fault : {"unplug", "hang-up"}) {
      Play play(bare_a3sh);
      play.act(fmt::format("inject: {{fault: {}, {}}}", fault, keys));
      CHECK_MESSAGE(answers(play, std::vector(6, read_d0)) == expected, fault, " ", keys);
    }
  }
}

TEST_CASE("line faults: a cut takes the rest of a reply, and the start of a request") {
  Play play(bare_a3sh);
  play.send(read_d0);
  while (play.received.size() < 5) play.wait(100us);
  play.act("inject: {fault: unplug, for: 100ms}");
  play.wait(95ms);
  CHECK(play.ask(read_d0) == zero.substr(0, 5));
  CHECK(play.ask(read_d0) == zero);
}

TEST_CASE("line faults: delay and split move each byte by their times") {
  const auto arrivals = [](const std::string& fault) {
    Play play(bare_a3sh);
    if (!fault.empty()) play.act("inject: " + fault);
    CHECK(play.ask(read_d0) == zero);
    return play.arrivals;
  };
  const auto plain = arrivals("");
  const auto late = arrivals("{fault: delay, by: 300ms}");
  const auto jittered = arrivals("{fault: delay, by: 300ms, jitter: 100ms}");
  const auto pieces = arrivals("{fault: split, size: 5, gap: 40ms}");
  for (std::size_t i = 0; i < zero.size(); ++i) {
    CHECK(late.at(i) - plain.at(i) == 300ms);
    CHECK(pieces.at(i) - plain.at(i) == static_cast<int>(i / 5) * 40ms);
    CHECK((jittered.at(i) > late.at(i) && jittered.at(i) < late.at(i) + 100ms));
  }
}

TEST_CASE("line faults: a scenario can take a late reply for the next request's") {
  CHECK(verdict_of(bare_cpm2ah + R"(steps:
    - inject: {fault: delay, by: 1s, count: 1}
    - {send: "@00MM<FCS>*<CR>", within: 500ms, reply: none}
    - {send: "@00TSX<FCS>*<CR>", reply: "@00MM0011<FCS>*<CR>@00TSX<FCS>*<CR>"})") == "");
}

TEST_CASE("line faults: a wrong station or sum spoils only that field, in every format") {
  for (const Framing& framing : Framing::all()) {
    CAPTURE(framing.keys());
    Framing next = framing;
    next.station = "01";
    const std::string devices =
        fmt::format("devices: {{plc: {{model: a3sh, {}}}}}", framing.keys());
    Play play(devices);
    play.act("inject: {fault: wrong-station, count: 3}");
    CHECK(play.ask(framing.request("WR0D000001")) == next.data("0000"));
    CHECK(play.ask(framing.request("WW0D0000010000")) == next.ack());
    CHECK(play.ask(framing.request("WR0D102302")) == next.nak("06"));

    play.act("inject: bad-checksum");
    CHECK(play.ask(framing.request("WW0D0000010000")) == framing.ack());
    const std::string good = framing.data("0000");
    const std::string bad = play.ask(framing.request("WR0D000001"));
    CHECK((bad != good) == framing.sum_check);
    CHECK(bad.size() == good.size());
    CHECK(bad.starts_with(good.substr(0, good.find('\x03') + 1)));
  }
}

TEST_CASE("line faults: the unit finds noise, and no damaged write is carried out") {
  Play play(bare_a3sh, {Timing::instant});
  play.act("inject: {fault: noise, rate: 0.02}");
  for (int i = 0; i < 400; ++i) {
    play.act("set: {D0: 0}");
    play.send(computer_link.request("WW0D0000011234"));
    REQUIRE(play.value("D0 == 0 or D0 == 0x1234") == 1);
    play.wait(210ms);
  }
  const std::string journal = join(play.journal, "");
  for (const char* reaction : {"NAK 01", "NAK 04", "spoiled by noise"})
    CHECK(journal.find(reaction) != std::string::npos);
  // 0.98 to the power of 23 characters is 0.63.
  CHECK(std::abs(play.value("writes(D0)") - 251) < 40);
}

TEST_CASE("line faults: on a shared line the other station is unharmed") {
  Play play("devices: {a: {model: a3sh}, b: {model: a3sh, line: a, station: 1}}");
  const std::string for_b = Framing{.station = "01"}.request("WR0D000001");
  for (const char* fault : {"a.unplug", "a.power-loss", "a.drop-reply"}) {
    play.act(fmt::format("inject: {}", fault));
    CHECK(answers(play, {read_d0, for_b}) == "-y");
    play.act("clear: all");
  }
  play.act("inject: a.hang-up");
  CHECK(answers(play, {read_d0, for_b}) == "--");
}

TEST_CASE("line faults: one station's unplugging leaves another's late reply alone") {
  Play play("devices: {a: {model: a3sh}, b: {model: a3sh, line: a, station: 1}}");
  play.act("inject: {fault: a.delay, by: 1500ms}");
  CHECK(play.ask(read_d0) == "");
  play.act("inject: b.unplug");
  CHECK(play.ask("") == zero);
}

TEST_CASE("line faults: of two of a kind, one strikes each request") {
  Play play(bare_a3sh);
  play.act("inject: {fault: error-reply, code: 06, count: 1}");
  play.act("inject: {fault: error-reply, code: 02, count: 1}");
  CHECK(play.ask(Framing{.station = "FF"}.request("GW01")) == "");
  CHECK(play.ask(read_d0) == computer_link.nak("06"));
  CHECK(play.ask(read_d0) == computer_link.nak("02"));
  CHECK(play.ask(read_d0) == zero);
}

TEST_CASE("line faults: a cut that is over at once spares a request of the same moment") {
  Play play(bare_a3sh, {Timing::instant});
  play.act("inject: {fault: unplug, count: 1}");
  CHECK(play.ask(read_d0 + read_d0) == zero);
}

TEST_CASE("line faults: an abort does not pass an unplugged cable") {
  Play play(bare_cpm2ah);
  play.ask(sealed("@00RD00000031"));
  play.act("inject: {fault: unplug, for: 1500ms}");
  play.ask(sealed("@00XZ"));
  play.ask("@**\r");
  CHECK(play.ask("\r") == sealed("0000"));
}

}  // namespace
}  // namespace ttyplc::testing
