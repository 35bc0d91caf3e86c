#include <algorithm>
#include <deque>

#include "base/json.hpp"
#include "base/random.hpp"
#include "support/frames.hpp"
#include "support/host.hpp"
#include "support/play.hpp"
#include "support/test.hpp"

namespace ttyplc::testing {
namespace {

// Three groups. In the last, two lines are joined by a PLC that has a port on each.
constexpr std::string_view three_groups = R"(devices:
  lift: {model: a3sh, machine: lift}
  cutter: {model: cpm2ah, machine: cutter}
  a: {model: cpm2ah, mode: monitor, ports: {rs232c: pty}}
  b: {model: cpm2ah, mode: monitor, station: 1, line: a.rs232c}
)";

struct GroupsRun {
  std::vector<std::string> replies;
  std::vector<std::string> journal;
  std::string snapshot;
};

/// Four hosts ask at random times.
GroupsRun run_groups(std::uint64_t seed, void (Simulation::*advance)(Instant)) {
  const std::array<std::vector<std::string>, 4> requests{
      {{Framing{}.request("WW0D0101020003012C"), Framing{}.request("BW0M0100011"),
        Framing{}.request("WR0D011004")},
       {sealed("@00RD01000004")},
       {sealed("@00WD00101234"), sealed("@00WD00104321")},
       {sealed("@00RD00100001"), sealed("@01RD00100030")}}};
  Play play{std::string(three_groups)};
  std::deque<Host> hosts;
  for (const char* port : {"lift", "cutter", "a", "a.rs232c"})
    hosts.emplace_back(play.simulation, port).line().set_batch_size(16);
  REQUIRE(play.act("inject: {fault: a.noise, rate: 0.02, for: 1s}") == "");
  REQUIRE(play.act("inject: {fault: lift.delay, by: 30ms, chance: 0.5}") == "");

  GroupsRun run;
  Random random(seed, "hosts");
  for (int i = 0; i < 150; ++i) {
    (play.simulation.*advance)(play.simulation.now() + (random.below(40'000) * 1us));
    play.simulation.world().catch_up_some();
    const std::size_t who = random.below(4);
    hosts[who].send(requests.at(who)[random.next() % requests.at(who).size()]);
    run.replies.push_back(hosts[who].take());
  }
  play.wait(0s);
  run.journal = play.journal;
  run.snapshot = play.simulation.snapshot();
  return run;
}

TEST_CASE("device groups: a run is the same if devices stay behind until they are needed") {
  for (std::uint64_t seed = 0; seed < 5; ++seed) {
    GroupsRun together = run_groups(seed, &Simulation::advance_to);
    GroupsRun apart = run_groups(seed, &Simulation::advance_lazily_to);
    CHECK(apart.replies == together.replies);
    CHECK(apart.snapshot == together.snapshot);
    CHECK(std::ranges::is_sorted(apart.journal, {}, [](const std::string& line) {
      return Json::parse(line)["time"].get<double>();
    }));
    // Entries of different groups at the same moment may come in either order.
    std::ranges::sort(apart.journal);
    std::ranges::sort(together.journal);
    CHECK(apart.journal == together.journal);
    CHECK(apart.journal.size() > 150);
  }
}

TEST_CASE("batches: a reply that is cut off loses the same bytes as without batches") {
  // At 9600 7E2 a character takes 1.146 ms. The request's 17 end at 19.5 ms, and the reply starts
  // when the scan ends at 21 ms. So 25 characters have arrived at 50 ms.
  for (const std::size_t batch_size : {1U, 16U, 64U}) {
    Play play(bare_cpm2ah + "events: [{at: 50ms, inject: unplug}]");
    Host host(play.simulation, "plc");
    host.line().set_batch_size(batch_size);
    CHECK(host.ask(sealed("@00RD00000010")) == "@00RD00" + std::string(18, '0'));
  }
}

TEST_CASE("many PLCs: the first 256 scan in step, and the rest are spread over the scan") {
  std::string yaml = "devices:\n";
  for (int i = 0; i < 300; ++i) yaml += fmt::format("  plc{}: {{model: cpm2ah, scan: 17ms}}\n", i);
  Play play(yaml);
  play.wait(170ms);
  std::map<Instant, int> ending_at;
  for (const Device& device : play.simulation.world().devices()) ++ending_at[device.scan_end()];
  CHECK(ending_at.size() == 17);
  CHECK(ending_at[Instant(187ms)] >= 256);
}

TEST_CASE("device groups: the last byte of a reply is on time, and the journal follows") {
  Play play{std::string(three_groups)};
  Host host(play.simulation, "a");
  host.line().set_batch_size(16);
  host.send(sealed("@00RD00000010"));
  std::string reply;
  while (!reply.ends_with('\r')) {
    play.simulation.advance_lazily_to(play.simulation.next_traffic());
    play.simulation.world().catch_up_some();
    reply += host.take();
  }
  CHECK(reply == sealed("@00RD00" + std::string(40, '0')));
  CHECK(host.last_arrival() == play.simulation.now());
  play.simulation.advance_lazily_to(play.simulation.now() + 200ms);
  play.simulation.world().catch_up_some();
  CHECK(std::ranges::any_of(play.journal, [](const std::string& line) {
    return line.find("read 10 words") != std::string::npos;
  }));
}

}  // namespace
}  // namespace ttyplc::testing
