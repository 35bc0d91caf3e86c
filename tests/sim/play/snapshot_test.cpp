#include "base/files.hpp"
#include "base/text.hpp"
#include "sim/play/stored.hpp"
#include "sim/scenario/source.hpp"
#include "support/frames.hpp"
#include "support/play.hpp"
#include "support/test.hpp"

namespace ttyplc::testing {
namespace {

/// Both machines move, both lines are busy with long exchanges, and faults come and go.
std::string busy_yaml() { return read_source(TTYPLC_ROOT "/tests/stored/busy.yaml").value().yaml; }

Archive::Fields state_of(Play& play) {
  return unseal(snapshot_format, play.simulation.snapshot()).value().state;
}

std::vector<std::string> journal_over(Play& play, Duration span) {
  play.journal.clear();
  play.wait(span);
  return play.journal;
}

TEST_CASE(
    "journal: the same seed gives the same bytes however time is cut, and another gives others") {
  const auto journal = [](const std::string& seed, Duration step) {
    Play play(busy_yaml() + "seed: " + seed);
    while (play.simulation.now() < Instant{10s}) play.wait(step);
    return join(play.journal, "\n");
  };
  const std::string first = journal("1", 10s);
  CHECK_SAYS(first, "spoiled by noise");
  CHECK(first == journal("1", 1ms));
  CHECK(first != journal("2", 10s));
}

TEST_CASE("snapshot: at any moment, it continues exactly as the original did") {
  const std::string yaml = busy_yaml();
  for (const Timing timing : {Timing::real, Timing::instant}) {
    Play original(yaml, {timing});
    // Never restarted, so what a snapshot leaves out is not merely at its first value.
    Play copy(yaml + "seed: 5", {timing});
    Random random(1, "moments");
    int mid_frame = 0;
    while (original.simulation.now() < Instant{30s}) {
      copy.wait(random.below(300) * 1ms);
      original.send(Framing{}.request("WR0D011004"));
      original.wait(random.below(30'000) * 1us);
      mid_frame += original.simulation.world().line(0).is_quiet() ? 0 : 1;
      REQUIRE(copy.simulation.restore(original.simulation.snapshot()));

      original.received = copy.received = "";
      const Duration span = random.below(900) * 1ms;
      REQUIRE(journal_over(copy, span) == journal_over(original, span));
      REQUIRE(copy.received == original.received);
      REQUIRE(state_of(copy) == state_of(original));
    }
    if (timing == Timing::real) CHECK(mid_frame > 20);
    for (const auto& [device, fault, fired] : original.simulation.fault_counts())
      CHECK_MESSAGE(fired > 0, fault);
    CHECK(original.verdict() == "");
  }
}

TEST_CASE("snapshot: reset plays the start again") {
  Play play(busy_yaml());
  const auto first = journal_over(play, 8s);
  play.simulation.reset();
  CHECK(journal_over(play, 8s) == first);
}

TEST_CASE("snapshot: a waiting request that is only NULs does no harm") {
  Play play(bare_a3sh);
  Stored stored = unseal(snapshot_format, play.simulation.snapshot()).value();
  const auto request = std::ranges::find_if(
      stored.state, [](const auto& field) { return field.first.ends_with("request/bytes"); });
  REQUIRE(request != stored.state.end());
  request->second = "<NUL>";
  CHECK(play.simulation.restore(seal(snapshot_format, stored)));
}

TEST_CASE("snapshot: a damaged one is refused whole") {
  Play play(busy_yaml());
  play.wait(3s);
  const std::string good = play.simulation.snapshot();
  play.wait(1s);
  const std::string before = play.simulation.snapshot();

  Random random(1, "damage");
  for (int round = 0; round < 100; ++round) {
    const std::size_t at = random.below(static_cast<unsigned>(good.size() - 2));
    std::string flipped = good;
    flipped[at] = static_cast<char>(flipped[at] ^ 1);
    CHECK_FALSE(play.simulation.restore(flipped));
    CHECK_FALSE(play.simulation.restore(good.substr(0, at)));
  }

  // With a checksum that matches, the last field to be read is still checked before any is used.
  Stored stored = unseal(snapshot_format, good).value();
  stored.state["errands_begun"] = "many";
  CHECK_SAYS(play.simulation.restore(seal(snapshot_format, stored)).error(),
             "\"errands_begun\" is wrong");
  stored.state.erase("errands_begun");
  CHECK_SAYS(play.simulation.restore(seal(snapshot_format, stored)).error(), "is missing");
  CHECK_SAYS(play.simulation.restore(seal({"snapshot", 2, "scenario"}, stored)).error(),
             "newer ttyplc");
  CHECK_SAYS(play.simulation.restore(seal(retain_format, stored)).error(), "it is no snapshot");
  CHECK_SAYS(play.simulation.restore(Play(a_lift).simulation.snapshot()).error(),
             "another scenario");
  CHECK(play.simulation.snapshot() == before);
}

TEST_CASE("snapshot: the scenario may be laid out otherwise, with other ports") {
  const std::string taken =
      Play("title: a\ndevices: {p: {model: a3sh, station: 1}}").simulation.snapshot();
  CHECK(Play("# other\nDEVICES:\n  p:\n    model: a3sh\n    port: pty:x\n    station: 1")
            .simulation.restore(taken));
  CHECK_FALSE(Play("devices: {p: {model: a3sh, station: 2}}").simulation.restore(taken));
}

TEST_CASE("snapshot: one of version 1 still opens, and its jobs finish") {
  Play play(busy_yaml());
  const auto restored =
      play.simulation.restore(read_file(TTYPLC_ROOT "/tests/stored/snapshot-1.json", 1).value());
  REQUIRE_MESSAGE(restored, restored.error());
  CHECK(play.value("time == 3.0123 and lift.running and cutter.running") == 1);
  play.wait(30s);
  CHECK(play.verdict() == "");
}

TEST_CASE("snapshot: taking one changes nothing") {
  for (const std::string& yaml :
       {busy_yaml(), std::string(R"(devices: {p: {model: a3sh, mode: stop, memory: {Y10: on}}}
events: [{at: 1s, inject: {fault: mode-change, to: run}}])")}) {
    Play watched(yaml);
    Play alone(yaml);
    for (int i = 0; i < 20; ++i) {
      state_of(watched);
      watched.wait(1s);
    }
    alone.wait(20s);
    CHECK(state_of(watched) == state_of(alone));
  }
}

TEST_CASE("snapshot: the summary counts what fired in this run, whichever way time jumps") {
  const std::string yaml =
      bare_a3sh + "events: [{every: 1s, inject: {fault: battery-low, for: 1ms}}]";
  Play other(yaml);
  other.wait(50s);
  Play play(yaml);
  play.wait(3s);
  play.simulation.reset();
  CHECK(play.simulation.fault_counts().at(0).fired == 3);
  REQUIRE(play.simulation.restore(other.simulation.snapshot()));
  play.wait(2s);
  CHECK(play.simulation.fault_counts().at(0).fired == 5);
}

}  // namespace
}  // namespace ttyplc::testing
