#include "base/text.hpp"
#include "support/play.hpp"
#include "support/program.hpp"
#include "support/test.hpp"

namespace ttyplc::testing {
namespace {

Play built_in() { return Play(load_scenario("sequencer").value().yaml); }

std::string with_steps(std::string_view steps, std::string_view keys = "") {
  return fmt::format("devices: {{box: {{model: sequencer, steps: [{}], {}}}}}\n", steps, keys);
}

std::string many_steps(int count) {
  return with_steps(
      join(std::vector<std::string>(static_cast<std::size_t>(count), "{when: I0}"), ", "),
      "mode: stop");
}

/// u, d, e and b for up, down, enter and back.
void key_in(Play& play, std::string_view keys) {
  for (const char key : keys)
    REQUIRE(play.act(fmt::format("press: K{}", std::string_view("udeb").find(key))).empty());
}

std::string display(Play& play) {
  const Device& device = play.simulation.world().devices().front();
  const auto line = [&](const char* name) {
    return std::string(trim(text_of(device.spec().find_tag(name).value(), device.memory())));
  };
  return line("display_top") + '/' + line("display_bottom");
}

TEST_CASE("the sequencer goes A+ B+ B- A- on each press") {
  Play play = built_in();
  for (int cycle = 1; cycle <= 2; ++cycle) {
    CHECK(play.value("step") == 1);
    play.act("press: start");
    for (const char* state :
         {"a == 1 and b == 0", "a == 1 and b == 1", "a == 1 and b == 0", "a == 0"})
      REQUIRE(play.act(fmt::format("{{wait: '{}', within: 1100ms}}", state)).empty());
    play.wait(5s);
    CHECK(play.value("cycles") == cycle);
  }
  CHECK(display(play) == "RUN        01/05/CYCLES 2");
}

TEST_CASE("a jammed cylinder times out, and the sequence goes on from there") {
  Play play = built_in();
  play.act("inject: {fault: jam, part: b}");
  play.act("press: start");
  // A takes 1 s, and B's step may wait 3 s.
  play.wait(3790ms);
  CHECK(play.value("timed_out") == 0);
  play.wait(20ms);
  CHECK(play.value("timed_out and step == 3 and a == 1 and b == 0 and O1") == 1);
  CHECK_SAYS(join(play.journal, ""), "step 3 timed out after 3s, waiting for I4");
  CHECK(play.ask("STATE\r") == "OK TIMEOUT STEP=3 CYCLES=0 IN=0C OUT=03 ANALOG=0\r\n");
  play.act("clear: jam");
  CHECK(play.ask("start\n") == "OK\r\n");
  play.wait(3s);
  CHECK(play.value("cycles == 1 and not timed_out") == 1);
}

TEST_CASE("a step's delay, its threshold, and a sequence that does not repeat") {
  Play play(
      with_steps("{when: not I0, delay: 30s, outputs: O7}, {above: 100, outputs: [O0, O1]}, "
                 "{below: 50, outputs: O2}",
                 "repeat: false"));
  CHECK(play.ask("READ 10 05\r") == "OK 0100801E02\r\n");
  play.wait(28990ms);
  CHECK(play.value("O7") == 0);
  play.act("set: {analog: 100}");
  play.wait(20ms);
  CHECK(play.value("O7 and step == 2") == 1);
  play.act("set: {analog: 101}");
  play.wait(5ms);
  CHECK(play.value("O0 and O1 and not O7") == 1);
  play.act("set: {analog: 49}");
  play.wait(5ms);
  CHECK(play.value("O2 and cycles == 1 and not running") == 1);
}

TEST_CASE("the sequencer takes 48 steps, and refuses a 49th by every way in") {
  CHECK_SAYS(problems_of(many_steps(49)), "this is step 49, and the EEPROM holds 48");
  Play play(many_steps(47));
  CHECK(play.ask("ADD 01 01 FF 00 00\r\n") == "OK 48\r\n");
  CHECK(play.ask("READ FB 05\r\n") == "OK 0101FF0000\r\n");
  CHECK(play.ask("ADD 0101FF0000\r\n") == "ERR 04 FULL\r\n");
  CHECK(play.ask("WRITE 00 31\r\n") == "ERR 04 FULL\r\n");
  key_in(play, "ede");
  CHECK(display(play) == "MEMORY FULL/PRESS ANY KEY");
  CHECK(play.value("step_count") == 48);
}

TEST_CASE("a step that is entered by the menu survives a power cut, even with no battery") {
  Play play(with_steps("", "mode: stop"));
  key_in(play,
         "ede"
         "ueed");
  CHECK(display(play) == "STEP 01 WAIT I2/1-[0]-----");
  key_in(play,
         "eeeeee"
         "eu");
  CHECK(display(play) == "STEP 01 SET O1/0[1]000000");
  key_in(play,
         "eeeeeee"
         "u"
         "eeueuu");
  CHECK(display(play) == "DELAY x0.1S/01[2]");
  key_in(play, "e");
  CHECK(display(play) == "STEP 01 SAVED/PRESS ANY KEY");
  key_in(play,
         "e"
         "ddde");
  CHECK(display(play) == "MENU 5/6/AUTOSTART: ON");

  play.act("inject: battery-low");
  play.act("inject: {fault: power-loss, for: 1s}");
  CHECK(display(play) == "/");
  play.wait(2s);
  CHECK(play.ask("READ 10 05\r") == "OK 0501020C01\r\n");
  play.act("set: {I0: on}");
  play.wait(1190ms);
  CHECK(play.value("O1") == 0);
  play.wait(20ms);
  CHECK(play.value("O1") == 1);
}

TEST_CASE("the menu edits and deletes steps, but not while it runs") {
  Play play(with_steps("{when: I0, outputs: O0}, {when: I1}, {when: I2}"));
  key_in(play, "edde");
  CHECK(display(play) == "STOP IT FIRST/PRESS ANY KEY");
  key_in(play,
         "bb"
         "ee"
         "eddde"
         "ue");
  CHECK(display(play) == "STEP 02 DELETED/PRESS ANY KEY");
  key_in(play,
         "eue"
         "e"
         "u" +
             std::string(17, 'e'));
  CHECK(play.ask("READ 10 0A\r") == "OK 01000100000404000000\r\n");
}

TEST_CASE("the line protocol refuses what it cannot do, and writes nothing then") {
  Play play = built_in();
  CHECK(play.ask("HELLO\r") == "ERR 01 COMMAND\r\n");
  CHECK(play.ask("CLEAR\r") == "ERR 03 RUNNING\r\n");
  CHECK(play.ask("STOP\r") == "OK\r\n");
  for (const char* line :
       {"READ 00\r", "READ FF 02\r", "READ 0 1\r", "WRITE 10 0000000007\r", "STOP 01\r"})
    CHECK(play.ask(line) == "ERR 02 OPERAND\r\n");
  CHECK(play.ask("READ 10 01\r") == "OK 0B\r\n");
  CHECK(play.ask(std::string(500, 'A') + '\r') == "ERR 06 DAMAGED\r\n");
  CHECK(play.ask("CLEAR\r") == "OK\r\n");
  CHECK(play.ask("START\r") == "ERR 05 EMPTY\r\n");
}

TEST_CASE("steps that do not fit five bytes are refused") {
  CHECK_SAYS(problems_of(with_steps("{delay: 1s, timeout: 1s}")), "a step has one value");
  CHECK_SAYS(problems_of(with_steps("{delay: 150ms}")), "does not fit a byte");
  CHECK_SAYS(problems_of(with_steps("{when: O0}")), "not one of the inputs");
  CHECK_SAYS(problems_of(with_steps("{when: I0 or I1}")), "has no `or`");
  CHECK_SAYS(problems_of(with_steps("{outputs: O8}")), "O0 to O7");
}

}  // namespace
}  // namespace ttyplc::testing
