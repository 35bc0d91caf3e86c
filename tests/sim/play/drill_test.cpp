#include <set>

#include "base/files.hpp"
#include "base/text.hpp"
#include "scenarios/builtins.hpp"
#include "sim/play/rehearsal.hpp"
#include "sim/report/drill_report.hpp"
#include "sim/scenario/source.hpp"
#include "support/play.hpp"
#include "support/test.hpp"

namespace ttyplc::testing {
namespace {

using Ending = Drill::Ending;

/// The fault comes at 10 s. D0 is the goal, D1 is forbidden, and D2 makes the repair unsafe.
std::string drill_with(
    const std::string& faults = "[{inject: battery-low, diagnosis: battery, after: 10s}]") {
  return bare_a3sh + R"(drill:
  briefing: Mend it.
  goal: D0 == 1
  time_limit: 100s
  diagnoses: {cable: A cable, battery: The battery}
  repairs:
    swap: {label: Swap it, takes: 5s, clear: battery-low, unsafe: {when: D2 == 1, why: It was live.}}
    plug: {label: Plug it in, takes: 2s, clear: unplug}
  never: {when: D1 == 1, why: Not that.}
  hints: [{text: Look at the lamps., cost: 7}]
  faults: )" +
         faults + '\n';
}

struct Trainee : Play {
  explicit Trainee(const std::string& yaml = drill_with()) : Play(yaml) { does("trainee: begin"); }

  void does(const std::string& step) { REQUIRE(act(step) == ""); }
  void does_at(Duration time, const std::string& step) {
    simulation.advance_to(Instant{time});
    does(step);
  }
  [[nodiscard]] const DrillRecord& record() const { return simulation.drill_runner()->record(); }
  [[nodiscard]] int score() const { return record().score(simulation.drill_runner()->drill()); }
};

std::string problems_in(const std::string& yaml) {
  const Loaded loaded = parse_scenario(yaml);
  std::string text;
  for (const Problem& problem : loaded ? std::vector<Problem>{} : loaded.error())
    text += problem.in("f") + '\n';
  return text;
}

TEST_CASE("drill: the times count from the fault, and a clean run has full marks") {
  Trainee trainee;
  trainee.wait(9999ms);
  CHECK(trainee.value("M9006") == 0);
  trainee.does_at(12s, "trainee: report");
  CHECK(trainee.value("M9006") == 1);
  trainee.does_at(15s, "diagnose: battery");
  trainee.does("repair: swap");
  CHECK(trainee.simulation.now() == Instant{20s});
  trainee.does_at(30s, "set: {D0: 1}");
  CHECK(report::drill_summary(trainee.simulation) ==
        "passed, 100 points; to notice 2.0 s, to diagnose 5.0 s, to recover 20.0 s");
  CHECK(trainee.value("M9006") == 0);
  CHECK(trainee.verdict() == "");
}

TEST_CASE("drill: each mistake costs what the manual says") {
  Trainee trainee;
  trainee.does("diagnose: battery");  // too early, and so neither right nor ruled out
  CHECK(trainee.score() == 95);
  trainee.does_at(11s, "diagnose: cable");
  CHECK(trainee.score() == 80);
  trainee.does("repair: plug");
  CHECK(trainee.score() == 70);
  trainee.does("trainee: hint");
  CHECK(trainee.score() == 63);
  trainee.does("repair: swap");
  trainee.does_at(75s, "set: {D0: 1}");  // halfway through the second half
  CHECK(trainee.score() == 63 - 40 - 10);
  CHECK(trainee.record().ending == Ending::low_score);
  CHECK_SAYS(trainee.verdict(), "the drill's ending is low-score, and should be passed");
}

TEST_CASE("drill: every other ending has no points") {
  Trainee trainee;
  trainee.wait(11s);
  Ending ending = Ending::unsafe;
  SUBCASE("a rule") { trainee.does("set: {D1: 1}"); }
  SUBCASE("a danger that comes in the middle of a repair") {
    trainee.simulation.begin({{action::Trainee{action::Trainee::Move::repair, 0}},
                              [] { return true; },
                              [](const auto& /*done*/) {}},
                             true);
    trainee.does_at(15s, "set: {D2: 1}");
    trainee.wait(5s);
    CHECK(trainee.value("M9006") == 1);
  }
  SUBCASE("giving up") {
    trainee.does("trainee: give-up");
    ending = Ending::given_up;
  }
  SUBCASE("the time limit") {
    trainee.does("set: {D2: 1}");  // which is no danger with no repair
    trainee.wait(1h);
    CHECK(trainee.record().ended == Instant{100s});
    ending = Ending::out_of_time;
  }
  CHECK(trainee.record().ending == ending);
  CHECK(trainee.score() == 0);
  CHECK_SAYS(trainee.act("trainee: hint"), "the drill is over");
}

TEST_CASE(
    "drill: the goal counts only once the fault has struck, and nothing before the beginning") {
  Play play(drill_with());
  CHECK_SAYS(play.act("diagnose: cable"), "has not begun");
  play.act("set: {D0: 1}");
  play.wait(1h);
  CHECK(play.value("M9006") == 0);
  play.act("trainee: begin");
  play.wait(9s);
  CHECK_SAYS(play.verdict(), "the drill was not finished");
}

TEST_CASE("drill: the seed picks the fault and its moment") {
  const std::string yaml = drill_with(
      "[{inject: battery-low, diagnosis: battery, when: time >= 5, after: [10s, 20s]}, {inject: "
      "unplug, diagnosis: cable, after: [15s, 25s]}]");
  const auto draw = [&](int seed) {
    Trainee trainee(yaml + fmt::format("seed: {}", seed));
    trainee.wait(26s);
    CHECK(trainee.record().injected >= Instant{15s});
    CHECK(trainee.record().injected <= Instant{25010ms});
    return std::pair(trainee.record().fault_index, trainee.record().injected);
  };
  std::set<std::size_t> faults;
  std::set<Instant> moments;
  for (int seed = 0; seed < 12; ++seed) {
    faults.insert(draw(seed).first);
    moments.insert(draw(seed).second);
  }
  CHECK(faults.size() == 2);
  CHECK(moments.size() == 12);

  Trainee reseeded(yaml);
  reseeded.simulation.reset(7);
  reseeded.simulation.reset();
  reseeded.does("trainee: begin");
  reseeded.wait(26s);
  CHECK(reseeded.record().injected == draw(7).second);
}

TEST_CASE("drill: a snapshot in the middle of a repair gives the same report") {
  Trainee original;
  original.does_at(11s, "diagnose: cable");
  original.simulation.begin({{action::Trainee{action::Trainee::Move::repair, 0}},
                             [] { return true; },
                             [](const auto& /*done*/) {}},
                            true);
  Trainee copy;
  REQUIRE(copy.simulation.restore(original.simulation.snapshot()));
  for (Trainee* each : {&original, &copy}) each->does_at(20s, "set: {D0: 1}");
  std::string report = report::drill_report(copy.simulation, "", "").value();
  const std::size_t row = report.rfind("<tr", report.find("restore a snapshot"));
  report.erase(row, report.find('\n', row) + 1 - row);
  CHECK(report == report::drill_report(original.simulation, "", "").value());
  CHECK_SAYS(report, "Repair done: Swap it");
}

TEST_CASE("drill: every mistake in one is listed, with its place") {
  CHECK_SAYS(problems_in(bare_a3sh + "drill: {briefing: x}"), "f:2:8: a drill needs goal");
  CHECK_SAYS(problems_in(bare_a3sh + "drill: [1]"), "a drill is a map");
  CHECK_SAYS(problems_in(drill_with("[]")), "a drill needs faults");
  const std::string several =
      problems_in(drill_with("[{inject: jam, diagnosis: batery, after: [5s, 2s]}, {inject: unplug, "
                             "diagnosis: cable, after: 2h}, {injekt: 1}]"));
  for (const char* part :
       {"no fault called \"jam\"", "Did you mean \"battery\"?", "the earlier time comes first",
        "the time limit is over by then", "Did you mean \"inject\"?"})
    CHECK_SAYS(several, part);
  CHECK_SAYS(problems_in(drill_with() + "steps: [repair: swop]"), "no repair called \"swop\"");
  CHECK_SAYS(problems_in(bare_a3sh + "steps: [trainee: begin]"), "this scenario has no drill");
}

TEST_CASE(
    "drill: each that is shipped has a right way for every fault, and a wrong way, at any seed") {
  std::map<std::string_view, int> drills;
  for (const Builtin& builtin : builtin_scenarios()) {
    Scenario scenario = parse_scenario(std::string(builtin.text)).value();
    const Drill* drill = scenario.drill_if_any();
    if (drill == nullptr) continue;
    ++drills[scenario.world.devices.front().machine->name];
    std::set<std::size_t> mastered;
    int wrong_ways = 0;
    for (const RehearsalCase& rehearsal : rehearsal_cases(scenario)) {
      const Ending ending = drill->rehearsals[rehearsal.rehearsal].ending;
      if (ending == Ending::passed) mastered.insert(rehearsal.fault_index);
      wrong_ways += ending == Ending::passed ? 0 : 1;
      for (scenario.world.seed = 1; scenario.world.seed <= 10; ++scenario.world.seed) {
        INFO(std::string(builtin.name), ", ", rehearsal.name, ", seed ", scenario.world.seed);
        const Scenario played = scenario_for(scenario, rehearsal);
        JournalHistory history;
        Simulation simulation(played, {.ends_with_steps = true}, history);
        simulation.advance_to(Instant{1h});
        CHECK(simulation.drill_runner()->record().ending == ending);
        CHECK(simulation.drill_runner()->record().injected != never);
      }
    }
    CHECK(mastered.size() == drill->faults.size());
    CHECK(wrong_ways > 0);
  }
  CHECK(drills == std::map<std::string_view, int>{{"cutter", 3}, {"lift", 3}});
}

TEST_CASE("drill: a goal that held already has to be lost and won again") {
  Trainee trainee;
  trainee.does("set: {D0: 1}");
  trainee.does_at(20s, "diagnose: battery");
  trainee.does("set: {D0: 0}");
  CHECK(trainee.record().is_running());
  trainee.does("set: {D0: 1}");
  CHECK(trainee.score() == 60);  // with the fault still standing
}

TEST_CASE("drill: one that could not be won is refused") {
  CHECK_SAYS(problems_in(drill_with("[{inject: cpu-error, diagnosis: cable}]")),
             "no repair clears this");
  CHECK(problems_in(drill_with("[{inject: {fault: cpu-error, for: 5s}, diagnosis: cable}]")) == "");
}

TEST_CASE("drill: the emergency stop counts as soon as it is pressed, whatever the PLC sees") {
  for (const bool is_pressed : {true, false}) {
    Trainee trainee(std::string(find_named(builtin_scenarios(), "drill-lift-change")->text));
    trainee.does("inject: power-loss");
    if (is_pressed) trainee.does("inject: e-stop");
    trainee.does("repair: guides");
    CHECK(trainee.record().is_running() == is_pressed);
  }
}

TEST_CASE("drill: a stored snapshot of one still opens, with what was done by hand") {
  Play play(read_source(TTYPLC_ROOT "/tests/stored/drill.yaml").value().yaml);
  const auto restored = play.simulation.restore(
      read_file(TTYPLC_ROOT "/tests/stored/snapshot-1-drill.json", 1).value());
  REQUIRE_MESSAGE(restored, restored.error());
  play.wait(10s);
  play.act("set: {D0: 1}");
  CHECK(report::drill_summary(play.simulation) ==
        "passed, 75 points; to notice 2.0 s, to diagnose 2.0 s, to recover 12.0 s");
  CHECK_SAYS(play.simulation.recording().value(), "{at: 12s, by_hand: true, diagnose: cable}");
}

}  // namespace
}  // namespace ttyplc::testing
