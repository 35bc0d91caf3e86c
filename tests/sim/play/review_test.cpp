#include "sim/play/review/review.hpp"

#include "base/text.hpp"
#include "support/frames.hpp"
#include "support/host.hpp"
#include "support/play.hpp"
#include "support/test.hpp"

namespace ttyplc::testing {
namespace {

/// A run with a review, in which the test is the host.
struct Reviewed {
  Reviewed(const std::string& yaml, Timing timing)
      : play(yaml, {timing}), review(play.scenario.world, play.history) {}

  [[nodiscard]] std::string frame(const std::string& text) const {
    const bool is_host_link = play.scenario.world.devices[0].model->name == "cpm2ah";
    const std::string spelled =
        is_host_link ? "@00" + text + "<FCS>*<CR>" : "<ENQ>00FF" + text + "<SUM><CR><LF>";
    return play.scenario.world.devices[0].model->protocol().bytes_of(spelled).value();
  }

  void wait(Duration span) {
    for (; span > Duration{}; span -= 20ms) {
      play.wait(20ms);
      review.sample(play.simulation.world());
    }
  }

  void ask(std::initializer_list<std::string> texts) {
    for (const std::string& text : texts) {
      play.send(frame(text));
      wait(200ms);
    }
  }

  std::string findings() {
    std::vector<std::string> names;
    for (const Finding& finding : review.findings(play.simulation.world()))
      names.emplace_back(to_string(finding.kind));
    return join(names, " ");
  }

  Play play;
  Review review;
};

/// The findings for these requests, which must be the same in both timings.
std::string found(const std::string& yaml, std::initializer_list<std::string> requests) {
  std::vector<std::string> results;
  for (const Timing timing : {Timing::real, Timing::instant}) {
    Reviewed run(yaml, timing);
    run.ask(requests);
    run.wait(2s);
    results.push_back(run.findings());
  }
  CHECK(results[0] == results[1]);
  return results[0];
}

const std::string with_total =
    "devices: {plc: {model: a3sh, tags: {total: {at: D10, type: int32}}}}\n";
const std::string with_blinking_bit =
    bare_a3sh + "events: [{every: 700ms, set: {D5.0: not D5.0}}]\n";

TEST_CASE("review: a value of two words must be moved in one request") {
  CHECK(found(with_total, {"WR0D001001", "WR0D001101"}) == "torn-read");
  CHECK(found(with_total, {"WR0D000803", "WR0D002001", "WR0D001104"}) == "torn-read");
  CHECK(found(with_total, {"WW0D0010010001", "WW0D0011010002"}) == "torn-write");

  CHECK(found(with_total, {"WR0D001002", "WW0D00100200010002"}).empty());
  CHECK(found(with_total, {"WT002D00100001D00110002"}).empty());
  CHECK(found(with_total, {"WR0D001001", "WR0D001001"}).empty());  // it wants only the low word
  CHECK(found(with_total, {"WR0D001001", "WR0D001002", "WR0D001101"}).empty());
  // High, low and high again is safe, even if the host is stopped halfway through the next round.
  CHECK(found(with_total, {"WR0D001101", "WR0D001001", "WR0D001101"}).empty());
  CHECK(found(with_total, {"WR0D001101", "WR0D001001", "WR0D001101", "WR0D001101", "WR0D001001"})
            .empty());
  CHECK(found(with_total, {"WR0D001001", "WW0D0011010002"}).empty());
  CHECK(found(bare_a3sh, {"WR0D001001", "WR0D001101"}).empty());
}

TEST_CASE("review: a word that is written back loses the PLC's changes") {
  CHECK(found(with_blinking_bit, {"WR0D000501", "WW0D0005010008"}) == "lost-update");

  CHECK(found(bare_a3sh, {"WR0D000501", "WW0D0005010008"}).empty());
  CHECK(found(with_blinking_bit, {"WW0D0005010008"}).empty());
  CHECK(found(with_blinking_bit, {"WR0D000601", "WW0D0006010008"}).empty());
  // The lift clears only the bit that the host has set.
  CHECK(found(a_lift, {"WR0D010001", "WW0D0100010004", "WR0D010001", "WW0D0100010002"}).empty());
  // A handshake with numbers, and the reset of a counter.
  CHECK(found(bare_a3sh + "events: [{when: D5 == 1, after: 300ms, set: {D5: 2}}]",
              {"WR0D000501", "WW0D0005010001"})
            .empty());
  CHECK(found(bare_a3sh + "events: [{every: 150ms, set: {D5: D5 + 1}}]",
              {"WR0D000601", "WR0D000501", "WW0D0005010000"})
            .empty());
  // A power cut clears the word, and the program never touches it.
  CHECK(found("devices: {plc: {model: a3sh, memory: {D5: 1}}}\n"
              "events: [{at: 1s, inject: {fault: power-loss, for: 100ms}}]",
              {"WR0D000501", "WW0D0005010009"})
            .empty());
}

TEST_CASE("review: flash wears out, and ordinary memory does not") {
  const auto after_writes = [](const std::string& write, int times) {
    Reviewed run(bare_cpm2ah, Timing::instant);
    for (int i = 0; i < times; ++i) run.ask({write});
    return run.findings();
  };
  CHECK(after_writes("WD61440001", 10) == "flash-wear");
  CHECK(after_writes("WD61440001", 9).empty());
  CHECK(after_writes("WD01000001", 50).empty());
}

TEST_CASE("review: a host that is never served, unless a fault is the cause") {
  CHECK(found("devices: {plc: {model: a3sh, station: 3}}", {"WR0D000001"}) == "never-answered");
  CHECK(found(bare_a3sh, {"ZZ0"}) == "never-answered");

  CHECK(found(bare_a3sh, {}).empty());
  CHECK(found(bare_a3sh, {"ZZ0", "WR0D000001"}).empty());
  for (const std::string fault :
       {"unplug", "drop-request", "power-loss", "{fault: noise, rate: 1}"}) {
    const std::string events = "events: [{at: 0s, inject: " + fault + "}]";
    CHECK(found(bare_a3sh + events, {"WR0D000001"}).empty());
  }
  CHECK(found(bare_a3sh + "steps: [{send: nonsense}]", {}).empty());
}

TEST_CASE("review: a request must wait for the last reply, unless a fault has upset the host") {
  for (const Timing timing : {Timing::real, Timing::instant}) {
    for (const auto& [yaml, read] :
         {std::pair(bare_a3sh, "WR0D000001"), std::pair(bare_cpm2ah, "RD00000001")}) {
      Reviewed hasty(yaml, timing);
      hasty.play.send(hasty.frame(read) + hasty.frame(read));
      hasty.wait(1s);
      CHECK(hasty.findings() == "overlap");

      Reviewed patient(yaml, timing);
      patient.ask({read, read});
      CHECK(patient.findings().empty());

      Reviewed upset(yaml + "events: [{at: 0s, inject: {fault: delay, count: 1}}]", timing);
      upset.ask({read});
      upset.play.send(upset.frame(read) + upset.frame(read));
      upset.wait(2s);
      CHECK(upset.findings().empty());
    }
  }

  // 64 words take 139 ms at 19200 baud.
  Reviewed during_reply(bare_a3sh, Timing::real);
  during_reply.play.send(during_reply.frame("WR0D000040"));
  during_reply.wait(60ms);
  during_reply.ask({"WR0D000001"});
  CHECK(during_reply.findings() == "overlap");

  Reviewed after_global(bare_a3sh, Timing::real);  // GW gets no reply
  after_global.play.send(after_global.frame("GW01") + after_global.frame("WR0D000001"));
  after_global.wait(1s);
  CHECK(after_global.findings().empty());
}

TEST_CASE("review: a finding is in the journal once, with its name") {
  Reviewed run(with_total, Timing::instant);
  for (int i = 0; i < 5; ++i) run.ask({"WR0D001001", "WR0D001101"});
  CHECK(std::ranges::count_if(run.play.journal, [](const std::string& line) {
          return line.find(R"("kind":"finding","device":"plc","finding":"torn-read")") !=
                 std::string::npos;
        }) == 1);
  CHECK(run.review.findings(run.play.simulation.world()).front().frames.size() == 2);
}

TEST_CASE("review: the account has the load, the polls, and the reads that could be one") {
  Reviewed run(bare_a3sh, Timing::instant);
  for (int i = 0; i < 10; ++i) run.ask({"WR0D010002", "WR0D010501", "WR0D090001"});
  run.ask({"WR0D010002"});
  const HostAccount account = run.review.accounts().at(0);
  CHECK(account.requests == 31);
  // Each round has 3 requests of 19 characters, and replies of 18, 14 and 14, in 0.6 s.
  CHECK(account.line_load.value_or(0) == doctest::Approx(103 * 10 / 19200.0 / 0.6).epsilon(0.001));
  REQUIRE(account.polls.size() == 3);
  CHECK(account.polls[0].what == "WR, 2 words from D100");
  CHECK(account.polls[0].period == Duration{600ms});
  REQUIRE(account.merges.size() == 1);
  CHECK(account.merges[0].what == "6 words from D100");
  CHECK(account.merges[0].requests == 2);
}

TEST_CASE("tags: a frame's meaning has their values, and any force that it met") {
  Reviewed run(
      "devices: {plc: {model: a3sh, machine: lift, memory: {oil: -4.5, name: VG46}, tags: {"
      "oil: {at: D200, type: int16, scale: 0.1, unit: °C}, total: {at: D201, type: uint32},"
      "name: {at: D203, type: text, length: 4}, pump: M10}}}",
      Timing::instant);
  const auto meaning_of = [&](const std::string& request) {
    run.ask({request});
    return run.play.history.last_frames(1).at(0).exchange.meaning;
  };
  CHECK_SAYS(meaning_of("WW0D0100030004000000C8"),
             "(surface_wanted = 0, height_wanted = 200 mm, start)");
  CHECK_SAYS(meaning_of("WW0D02010200010001"), "(total = 65537)");
  CHECK_SAYS(meaning_of("WR0D020005"), "(oil = -4.5 °C, total = 65537, name = \"VG46\")");
  CHECK_SAYS(meaning_of("WR0D020201"), "(a part of total)");
  CHECK_SAYS(meaning_of("BW0M0010010"), "(pump = off)");
  CHECK_SAYS(meaning_of("WR0D011501"), "(alarm_code = none)");
  CHECK(meaning_of("WR0D090001") == "read 1 word from D900");

  CHECK(run.play.act("force: {oil: 1}").empty());
  CHECK_SAYS(meaning_of("WW0D0200010005"), "(oil = 0.5 °C); `oil` (D200) is forced");
  CHECK(run.play.act("inject: drop-request").empty());
  CHECK(meaning_of("WR0D020001") == "read 1 word from D200 (oil)");

  Reviewed omron(bare_cpm2ah, Timing::instant);
  omron.ask({"KSHR  000503", "WH00050000"});
  CHECK_SAYS(omron.play.history.last_frames(1).at(0).exchange.meaning, "HR05.03 is forced");
}

TEST_CASE("line faults: data replaces a reply's data") {
  const auto reply_under = [](const std::string& yaml, const std::string& fault, const char* read) {
    Reviewed run(yaml + "events: [{at: 0s, inject: {fault: " + fault + "}}]", Timing::instant);
    return run.play.ask(run.frame(read));
  };
  // 30+31+46+46 + 34+35+33+37 + 03 is 1C3.
  CHECK(reply_under(bare_a3sh, "wrong-station, data: 4537", "WR0D000001") ==
        "\x02"
        "01FF4537\x03"
        "C3\r\n");
  // The two words cancel in an FCS, so the FCS of the true data, 56, would fit them too.
  const std::string corrupt = reply_under(bare_cpm2ah, "corrupt, data: 4537", "RD00000002");
  CHECK(corrupt.starts_with("@00RD0045374537"));
  CHECK_FALSE(corrupt.ends_with("56*\r"));
}

}  // namespace
}  // namespace ttyplc::testing
