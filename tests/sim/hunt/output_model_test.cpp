#include "sim/hunt/output_model.hpp"

#include "sim/hunt/trial.hpp"
#include "support/play.hpp"
#include "support/test.hpp"

namespace ttyplc::hunt {
namespace {

using Scope = OutputModel::Scope;
using Lines = std::vector<std::string>;

TrialLog log_of(const Lines& lines, const std::string& reply = "") {
  TrialLog log;
  log.ending = TrialLog::Ending::exited;
  log.frames.push_back({.exchange = {.outcome = Outcome::served, .reply = reply}});
  for (const std::string& line : lines) log.output.push_back({1s, line});
  return log;
}

/// A host that prints these lines with no fault.
struct KnownHost {
  explicit KnownHost(const Lines& first, const Lines& second = {})
      : baseline(play.scenario.world, log_of(first), log_of(second.empty() ? first : second)) {}

  [[nodiscard]] bool is_odd(const Lines& lines, Scope scope, const std::string& reply = "") const {
    return !model.find_oddities(log_of(lines, reply), scope, std::array{bad_reply_mark}, {})
                .empty();
  }

  testing::Play play{testing::bare_a3sh};
  Baseline baseline;
  OutputModel model{baseline};
};

TEST_CASE("hunt: a marked word is known however a host prints it") {
  // 4537 in hex is 17719. Twice over, it is 1161250103, and the float 2932.326.
  for (const char* field : {"17719", "1771.9", "177.190", "17719mm", "4537", "45.37", "0x4537",
                            "45374537", "1161250103", "2932.33", "1771.9000000000001"})
    CHECK_MESSAGE(shows_word(field, bad_reply_mark), field);
  for (const char* field : {"17718", "117719", "00FF4537", "0", "1.5", "abc"})
    CHECK_FALSE_MESSAGE(shows_word(field, bad_reply_mark), field);
  CHECK(shows_word("-250", 0xFF06));
}

TEST_CASE("hunt: a mark counts in a field that varies, and not in a message of its own") {
  const KnownHost host({"t=1.01 level=40"}, {"t=1.07 level=41"});
  CHECK(host.is_odd({"t=1.02 level=17719"}, Scope::copied));
  CHECK_FALSE(host.is_odd({"t=2.50 level=77"}, Scope::steady));
  CHECK_FALSE(host.is_odd({"discarded 17719", "t=1.02 level=40"}, Scope::steady));
}

TEST_CASE("hunt: a value that varies counts when it leaps, unless it does so with good data too") {
  KnownHost host({"level 41.8 in 0.02 s"}, {"level 42.1 in 0.03 s"});
  host.model.learn_noise(log_of({"level 42.5 in 0.52 s"}));
  CHECK(host.is_odd({"level 2427.3 in 0.02 s"}, Scope::steady));
  CHECK_FALSE(host.is_odd({"level 55.0 in 1.02 s"}, Scope::steady));
}

TEST_CASE("hunt: a host that logs a bad frame has not believed it") {
  const std::string reply =
      "\x02"
      "00FF4537\x03"
      "00\r\n";
  const std::string good_reply =
      "\x02"
      "00FF0028\x03"
      "B9\r\n";
  for (const auto& [usual, logged] :
       {std::pair(R"(rx b'\x0200FF0028\x03B9')", R"(rx b'\x0200FF4537\x0300')"),
        std::pair("rx 02 30 30 46 46 30 30 32 38", "rx 02 30 30 46 46 34 35 33 37"),
        std::pair("rx [2, 48, 48, 70, 70, 48, 48]", "rx [2, 48, 48, 70, 70, 52, 53]")}) {
    const testing::Play play(testing::bare_a3sh);
    const Baseline baseline(play.scenario.world, log_of({usual}, good_reply),
                            log_of({usual}, good_reply));
    CHECK(OutputModel(baseline)
              .find_oddities(log_of({logged}, reply), Scope::steady, std::array{bad_reply_mark}, {})
              .empty());
  }
}

TEST_CASE("hunt: the time of day and a count of retries are no evidence, once they have changed") {
  KnownHost host({"12:00:59 sum 90 retries 0"});
  CHECK(host.is_odd({"12:01:03 sum 90 retries 1"}, Scope::steady));
  host.model.learn_noise(log_of({"12:01:02 sum 90 retries 1"}));
  CHECK_FALSE(host.is_odd({"12:01:03 sum 90 retries 2"}, Scope::steady));
  CHECK(host.is_odd({"12:01:03 sum 91 retries 1"}, Scope::steady));
}

TEST_CASE("hunt: after a late reply, only a field that has the PLC's data is evidence") {
  KnownHost host({"5", "7", "discarded 0"});
  CHECK_FALSE(host.is_odd({"5", "5", "discarded 0"}, Scope::driven));
  CHECK(host.model.learn_data_path("a read", log_of({"17961", "7", "discarded 0"})));
  CHECK(host.is_odd({"5", "5", "discarded 0"}, Scope::driven));
  CHECK_FALSE(host.is_odd({"5", "7", "discarded 14"}, Scope::driven));
}

TEST_CASE("hunt: a line is not missing because the minute has changed") {
  const auto polling = [](const std::string& line) {
    TrialLog log = log_of({});
    log.ending = TrialLog::Ending::time_up;
    log.length = 3s;
    for (Duration time = 100ms; time < log.length; time += 100ms)
      log.output.push_back({time, line});
    return log;
  };
  const testing::Play play(testing::bare_a3sh);
  const Baseline baseline(play.scenario.world, polling("12:00 level 40"),
                          polling("12:00 level 40"));
  const OutputModel model(baseline);
  CHECK(model.find_missing(polling("12:01 level 40"), 1s).empty());
  CHECK(model.find_missing(polling("12:00 level unknown"), 1s) == "12:00 level 40");
}

TEST_CASE("hunt: a host that ends as usual may have missed a passing state of the machine") {
  const auto missing = [](std::uint16_t second_value, const Lines& lines) {
    TrialLog usual = log_of({"moving", "done"});
    usual.frames.resize(2, usual.frames.front());
    usual.frames[0].exchange.access = {.is_carried_out = true, .words = {{.value = 1}}};
    usual.frames[1].exchange.access = {.is_carried_out = true, .words = {{.value = second_value}}};
    const testing::Play play(testing::bare_a3sh);
    const Baseline baseline(play.scenario.world, usual, usual);
    return OutputModel(baseline).find_missing(log_of(lines), 0s);
  };
  CHECK(missing(2, {"braking", "done"}).empty());
  CHECK(missing(2, {"moving", "bad reply"}) == "done");
  CHECK(missing(1, {"bad reply", "done"}) == "moving");
}

}  // namespace
}  // namespace ttyplc::hunt
