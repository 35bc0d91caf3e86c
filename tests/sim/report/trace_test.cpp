#include "sim/report/trace.hpp"

#include <algorithm>

#include "base/wall_clock.hpp"
#include "support/test.hpp"

namespace ttyplc::report {
namespace {

class Screen : private Console {
 public:
  void pass(Duration span) { trace.set_wall_time(now_ += span); }
  void exchange(const std::string& request, const std::string& reply,
                Outcome outcome = Outcome::served) {
    trace.record(Instant{}, PortName{"plc", "link"},
                 {outcome, request, "asked", reply, "answered"});
  }
  [[nodiscard]] long count(char mark) const { return std::ranges::count(text, mark); }

  std::string text;
  Trace trace{*this, 3};

 private:
  void print(std::string_view lines) override { text += lines; }
  void flush() override {}
  [[nodiscard]] std::string styled(Style /*style*/, std::string_view words) const override {
    return std::string(words);
  }

  WallTime now_ = WallTime{} + 1h;
};

TEST_CASE("trace: a steady poll is shown three times and the rest are counted") {
  Screen screen;
  for (int i = 0; i < 4000; ++i) {
    screen.pass(1ms);
    screen.exchange("A", "same");
  }
  screen.pass(2s);
  CHECK(screen.count('>') == 3);
  CHECK_SAYS(screen.text, "not shown: 3997 more served");
  CHECK(screen.trace.totals().served == 4000);
}

TEST_CASE("trace: a poll whose answer keeps changing is shown once a second") {
  Screen screen;
  for (int i = 0; i < 10'500; ++i) {
    screen.pass(1ms);
    screen.exchange("A", std::to_string(i));
  }
  CHECK(screen.count('>') == 3 + 10);
}

TEST_CASE("trace: requests made by hand are all shown") {
  Screen screen;
  for (int i = 0; i < 100; ++i) {
    screen.pass(3s);
    screen.exchange("A", "same");
  }
  CHECK(screen.count('>') == 100);
}

TEST_CASE("trace: a flood of different requests hides neither a refusal nor an alarm") {
  Screen screen;
  for (int i = 0; i < 100'000; ++i) {
    screen.pass(100us);
    screen.exchange(std::to_string(i), "ok");
    screen.trace.record(Instant{}, "plc", Topic::warning, "refused");
  }
  CHECK(screen.count('\n') < 250);
  screen.exchange("rare", "nak", Outcome::refused);
  screen.trace.record(Instant{}, "plc", Topic::alarm, "jam");
  CHECK_SAYS(screen.text, "> rare");
  CHECK_SAYS(screen.text, "! jam");
}

}  // namespace
}  // namespace ttyplc::report
