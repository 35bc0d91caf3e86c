#include "sim/runtime/busy_poll.hpp"

#include "base/time.hpp"
#include "support/test.hpp"

namespace ttyplc::runtime {
namespace {

TEST_CASE("busy poll: it polls for a host that asks again at once and seldom for a slower one") {
  const auto polls_in_1000 = [](BusyPoll& busy_poll, WallTime& now, Duration gap) {
    int polls = 0;
    for (int i = 0; i < 1000; ++i) {
      busy_poll.note_request(now += gap);
      polls += busy_poll.should_poll(now) ? 1 : 0;
    }
    return polls;
  };
  BusyPoll busy_poll(2);
  WallTime now;
  CHECK(polls_in_1000(busy_poll, now, 20us) == 1000);
  CHECK(polls_in_1000(busy_poll, now, 1ms) < 15);
  CHECK(polls_in_1000(busy_poll, now, 20us) > 700);
  CHECK(!busy_poll.should_poll(now + 1ms));
  BusyPoll on_one_core(1);
  CHECK(polls_in_1000(on_one_core, now, 20us) == 0);
}

}  // namespace
}  // namespace ttyplc::runtime
