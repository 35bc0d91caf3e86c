#include "base/files.hpp"
#include "base/text.hpp"
#include "scenarios/builtins.hpp"
#include "sim/scenario/document_writer.hpp"
#include "sim/scenario/source.hpp"
#include "support/play.hpp"
#include "support/test.hpp"

namespace ttyplc::testing {
namespace {

TEST_CASE("recording: it plays again exactly what was done by hand") {
  Play original(a_lift +
                "seed: 9\ntitle: \"日本語: #1\"\nevents: [{every: 3s, set: {D200: D200 + 1}}]");
  Random random(1, "pauses");
  for (const char* step :
       {"set: {height_wanted: -300, start: on}", "inject: {fault: brake-wear, extra: 3, for: 1min}",
        "force: {D201: 7}", "wait: done", "press: go_origin", "inject: jam", "key: stop",
        "key: run", "clear: jam", "release: all", "send: <ENQ>00FFWR0D011004<SUM><CR><LF>",
        "press: reset"}) {
    original.wait(from_seconds(random.between(0.5, 2)));
    REQUIRE(original.act(step) == "");
  }
  CHECK_SAYS(original.act("set: {D202: 1 / D203}"), "no number");
  original.wait(1s);

  Play again(original.simulation.recording().value(), {.ends_with_steps = true});
  again.wait(1h);
  CHECK(again.verdict() == "");
  CHECK(again.simulation.now() == original.simulation.now());
  CHECK(again.scenario.title == "日本語: #1");
  CHECK(join(again.journal, "\n") == join(original.journal, "\n"));
  CHECK(again.value("height") == original.value("height"));
}

TEST_CASE("recording: random values and frames replay exactly, in every timing") {
  const std::string yaml = bare_a3sh + R"(events:
  - {every: 45ms, send: <ENQ>00FFWR0D000004<SUM><CR><LF>}
  - {when: X0, set: {D3: 'random(0, 9999)'}})";
  const std::array steps{"set: {D0: 'random(0, 9999)', D1: 'random(0, 9999)'}",
                         "expect: random < 2", "force: {D2: 9999 * Random}", "press: X0",
                         "send: <ENQ>00FFWW0D0000010005<SUM><CR><LF>"};
  for (std::uint64_t seed = 0; seed < 12; ++seed) {
    const Timing timing = seed % 3 == 1 ? Timing::instant : Timing::real;
    const bool is_at_speed_0 = seed % 3 == 2;
    Play original(yaml, {timing});
    Random random(seed, "actions");
    for (int i = 0; i < 25; ++i) {
      original.wait(random.below(3) * 11ms);
      REQUIRE(original.act(steps.at(random.below(5)), is_at_speed_0 || timing == Timing::instant) ==
              "");
    }
    Play again(original.simulation.recording().value(), {.ends_with_steps = true});
    again.wait(1h);
    CHECK_MESSAGE(join(again.journal, "\n") == join(original.journal, "\n"), "seed ", seed);
  }
}

TEST_CASE("recording: it follows a restore and a reset") {
  Play play(bare_a3sh);
  play.act("set: {D1: 11}");
  const std::string snapshot = play.simulation.snapshot();
  play.act("set: {D2: 22}");
  REQUIRE(play.simulation.restore(snapshot));
  play.act("set: {D3: 33}");
  CHECK(Play(play.simulation.recording().value()).value("D1 + D2 + D3") == 44);
  play.simulation.reset();
  CHECK(Play(play.simulation.recording().value()).value("D1 + D2 + D3") == 0);
}

TEST_CASE("recording: one that would not be whole is refused") {
  Play play(read_source(TTYPLC_ROOT "/tests/stored/busy.yaml").value().yaml);
  SUBCASE("after a snapshot that has none") {
    REQUIRE(
        play.simulation.restore(read_file(TTYPLC_ROOT "/tests/stored/snapshot-1.json", 1).value()));
  }
  SUBCASE("after too many actions") {
    for (int i = 0; i < 5001; ++i) play.act("set: {lift.D900: 1}");
  }
  CHECK_FALSE(play.simulation.recording());
  play.simulation.reset();
  CHECK(play.simulation.recording());
}

TEST_CASE("recording: what is written as YAML reads back the same") {
  std::vector<std::string> documents{
      R"(a: {b: ["null", "~", "", " x ", "- y", "a: b", "#c", "@00", "*d", "!e", "[f]", "g\nh\n", "0100", "\t", "\x01", "'", "? i", "j,k", "%l", "---"]})"};
  for (const Builtin& builtin : builtin_scenarios()) documents.emplace_back(builtin.text);
  for (const std::string& yaml : documents) {
    Problems problems;
    const auto root = parse_document(yaml, problems);
    REQUIRE(root);
    CHECK_MESSAGE(plays_alike(yaml, to_yaml(*root)), to_yaml(*root));
    CHECK_MESSAGE(plays_alike(yaml, to_yaml_line(*root)), to_yaml_line(*root));
  }
}

TEST_CASE("recording: the script reacts between two actions at one moment, as it did") {
  Play play(bare_a3sh +
            "events: [{when: D0 == 1, set: {D1: 6}}]\nsteps: [wait: D0 == 1, set: {D2: 6}]");
  play.wait(1s);
  play.act("set: {D0: 1}");
  play.act("set: {D1: 9, D2: 9}");
  Play again(play.simulation.recording().value());
  again.wait(2s);
  CHECK(again.value("D1 == 9 and D2 == 9") == 1);
}

}  // namespace
}  // namespace ttyplc::testing
