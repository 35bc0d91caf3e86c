#include <algorithm>

#include "base/notation.hpp"
#include "base/random.hpp"
#include "support/frames.hpp"
#include "support/rig.hpp"
#include "support/test.hpp"

namespace ttyplc::testing {
namespace {

const Framing format4;
constexpr double character_ms = 10 * 1000.0 / 19200;

double in_ms(Instant time) { return 1000 * in_seconds(time.time_since_epoch()); }

doctest::Approx about(double milliseconds) { return doctest::Approx(milliseconds).epsilon(1e-5); }

/// When the reply to a request sent at time 0 begins.
double reply_start_ms(const std::string& keys, const std::string& text) {
  Rig rig({keys}, Timing::real);
  rig.send(format4.request(text));
  rig.wait(1s);
  return in_ms(rig.arrivals.at(0)) - character_ms;
}

TEST_CASE("timing: the paper's exchange is 34 characters and its wait") {
  Rig rig({"machine: lift"}, Timing::real);
  rig.send(bytes_of("<ENQ>00FFBRAX00400542<CR><LF>"));
  rig.wait(1s);
  REQUIRE(rig.arrivals.size() == 15);
  for (std::size_t i = 0; i < 15; ++i) {
    CHECK(in_ms(rig.arrivals[i]) == about(100 + (static_cast<double>(19 + i + 1) * character_ms)));
  }
}

TEST_CASE("timing: a character's time follows the serial setting") {
  for (const auto& [serial, each_ms] :
       {std::pair{"9600 7E2", 11 / 9.6}, {"300 7N1", 9 / 0.3}, {"1200 8O2", 12 / 1.2}}) {
    Rig rig({fmt::format("serial: {}", serial)}, Timing::real);
    rig.send(format4.request("TT001A"));  // 15 characters, and 13 back
    rig.wait(2s);
    CHECK(in_ms(rig.arrivals.at(12)) == about(28 * each_ms));
  }
}

TEST_CASE("timing: a reply waits for the scan's end and the CPU's service time") {
  CHECK(reply_start_ms("scan: 50ms", "BR0M000001") == about(50 + 0.8));
  CHECK(reply_start_ms("scan: 50ms", "WW0D0000010001") == about(50 + 1.1));
  CHECK(reply_start_ms("scan: 3.51ms", "WR0D000001") == about((3 * 3.51) + 1.1));
  // File registers take two scans.
  CHECK(reply_start_ms("scan: 50ms", "WR0R000001") == about(100 + 2.2));
  CHECK(reply_start_ms("scan: 50ms", "ER001R000001") == about(100 + 2));
}

TEST_CASE("timing: the message wait overlaps the scan") {
  CHECK(reply_start_ms("scan: 50ms", "BR2M000001") == about(50 + 0.8));
  CHECK(reply_start_ms("scan: 50ms", "BRFM000001") == about((19 * character_ms) + 150));
}

TEST_CASE("timing: no scan is awaited by a stopped CPU or by the link unit's own answers") {
  CHECK(reply_start_ms("scan: 50ms, mode: stop", "BR0M000001") == about((19 * character_ms) + 0.8));
  CHECK(reply_start_ms("scan: 50ms", "CR00010001") == about(19 * character_ms));
  CHECK(reply_start_ms("scan: 50ms", "BR1M999901") == about((19 * character_ms) + 10));
}

TEST_CASE("timing: a write lands at the scan's end and the program sees it in the next") {
  Rig rig({"scan: 50ms, machine: lift"}, Timing::real);
  rig.send(format4.request("WW0D010003000400000064"));
  rig.wait(49ms);
  CHECK(rig.get("D100") == 0);
  rig.wait(50ms);
  CHECK(rig.get("D100") == 4);
  rig.wait(1ms);
  CHECK(rig.get("D100") == 0);
  CHECK(rig.get("running") == 1);
}

TEST_CASE("timing: in instant timing a scan that takes no time runs between two requests") {
  Rig rig({"machine: lift"});
  rig.send(format4.request("WWFD010003000400000064") + format4.request("WRFD011103"));
  CHECK(rig.received() == format4.ack() + format4.data("000600010000"));
  CHECK(rig.world.now() == Instant{});
}

TEST_CASE("line: a host that does not wait for a reply loses it") {
  Rig rig({""}, Timing::real);
  rig.send(format4.request("WW0D0000010007") + format4.request("WR0D000001"));
  rig.wait(1s);
  CHECK(rig.received() == format4.data("0007"));
  CHECK_SAYS(
      rig.journal,
      "the host began another request before this one was answered; the command was carried out");
}

TEST_CASE("line: EOT abandons a reply and a write stays done") {
  Rig rig({""}, Timing::real);
  rig.send(format4.request("WWFD0000010007"));
  rig.wait(50ms);
  rig.send("\x04\r\n");
  rig.wait(1s);
  CHECK(rig.received().empty());
  CHECK(rig.get("D0") == 7);
  CHECK_SAYS(rig.journal, "the host reset the exchange");

  rig.send(format4.request("WR0D000040"));
  rig.wait(50ms);
  rig.send("\x0C\r\n");
  rig.wait(1s);
  const std::size_t size = rig.received().size();
  CHECK(size > 0);
  CHECK(size < 100);
}

TEST_CASE("line: what a host sent before it left still arrives but for half a frame") {
  Rig rig({""}, Timing::real);
  const std::string request = format4.request("WW0D0000010007");
  const std::string other = format4.request("WW0D0000010009");
  rig.send(request);
  rig.is_host_there = false;
  rig.world.line(0).host_leaves();
  rig.wait(1s);
  CHECK(rig.get("D0") == 7);
  CHECK_SAYS(rig.journal, "the host closed the port before the reply");

  rig.is_host_there = true;
  rig.send(other.substr(0, 10));
  rig.world.line(0).host_leaves();
  rig.send(other.substr(10));
  rig.wait(1s);
  CHECK(rig.get("D0") == 7);
  CHECK(rig.received().empty());
}

TEST_CASE("line: a host is held back once the wire is full") {
  Rig rig({""}, Timing::real);
  const Line& line = rig.world.line(0);
  rig.send(std::string(line.room(), 'x'));
  CHECK(line.room() == 0);
  rig.wait(1s);
  CHECK(line.room() == 1920);
}

TEST_CASE("line: a frame for one station of several is journalled once") {
  Rig rig({"", "station: 1", "station: 2"});
  rig.send(Framing{.station = "01"}.request("PC0") + Framing{.station = "03"}.request("PC0"));
  CHECK(std::ranges::count(rig.journal, '\n') == 2);
  CHECK_SAYS(rig.journal, "plc1 <ENQ>01FF");
}

TEST_CASE("world: an idle one has nothing to wake for") {
  Rig rig({"machine: lift"}, Timing::real);
  rig.send(format4.request("PC0"));
  CHECK(rig.world.next_traffic() != never);
  rig.wait(1s);
  CHECK(rig.world.next_traffic() == never);
}

TEST_CASE("world: a run depends on the seed and not on how time is cut into steps") {
  const auto run = [](std::uint64_t seed, Duration longest_step) {
    Rig rig({"machine: lift"}, Timing::real, seed);
    Random steps(1, "steps");
    rig.send(format4.request("WW0D010003000400040064"));
    const Instant end = Instant{} + 150s;
    while (rig.world.now() < end) {
      rig.world.advance_to(std::min(
          end, rig.world.now() + from_seconds(steps.between(0, in_seconds(longest_step)))));
    }
    CHECK(rig.get("surface") == 4);
    return rig.journal + fmt::format("{}", rig.world.devices().front().mechanics()->signal(0));
  };
  CHECK(run(1, 5ms) == run(1, 1h));
  CHECK(run(1, 1h) != run(2, 1h));
}

TEST_CASE("timing: a monitor list with a file register in it takes two scans") {
  Rig rig({"scan: 50ms"}, Timing::real);
  rig.send(format4.request("WM001R0000"));
  rig.wait(1s);
  rig.arrivals.clear();
  rig.send(format4.request("MN0"));
  rig.wait(1s);
  CHECK(in_ms(rig.arrivals.at(0)) == about(1000 + 100 + 4 + character_ms));
}

}  // namespace
}  // namespace ttyplc::testing
