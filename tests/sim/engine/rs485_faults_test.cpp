#include <array>

#include "base/notation.hpp"
#include "base/text.hpp"
#include "support/frames.hpp"
#include "support/play.hpp"
#include "support/test.hpp"

namespace ttyplc::testing {
namespace {

constexpr std::array both_timings{Timing::real, Timing::instant};

/// The places where two texts of one size differ.
std::vector<std::size_t> differences(const std::string& one, const std::string& other) {
  REQUIRE(one.size() == other.size());
  std::vector<std::size_t> places;
  for (std::size_t at = 0; at < one.size(); ++at) {
    if (one[at] != other[at]) places.push_back(at);
  }
  return places;
}

/// Checks that one character of `data` is another of the `allowed` ones, and that nothing else is.
void check_corrupted(const std::string& got, const std::string& good, std::string_view data,
                     std::string_view allowed) {
  INFO(spell(got));
  const auto places = differences(got, good);
  REQUIRE(places.size() == 1);
  CHECK(places[0] >= good.rfind(data));
  CHECK(places[0] < good.rfind(data) + data.size());
  CHECK(allowed.find(got[places[0]]) != std::string_view::npos);
}

TEST_CASE("corrupt: one digit of the data changes and the sum does not, in every format") {
  for (const Framing& framing : Framing::all()) {
    Play play(fmt::format("devices: {{plc: {{model: a3sh, {}, memory: {{D0: 0xFACE, M1: on}}}}}}",
                          framing.keys()),
              {framing.sum_check ? Timing::real : Timing::instant});
    play.act("inject: corrupt");
    for (int round = 0; round < 5; ++round) {
      check_corrupted(play.ask(framing.request("WR0D000001")), framing.data("FACE"), "FACE",
                      "ABCDEF");
      check_corrupted(play.ask(framing.request("BR0M000005")), framing.data("01000"), "01000",
                      "01");
    }
    CHECK(play.ask(framing.request("WW0D0001010000")) == framing.ack());
    CHECK(play.ask(framing.request("WR0D102302")) == framing.nak("06"));
    CHECK(play.simulation.fault_counts().at(0).fired == 10);
    CHECK(play.value("D0") == 0xFACE);
  }
}

TEST_CASE("corrupt: Host Link keeps its end code and its FCS, in later frames too") {
  Play play("devices: {plc: {model: cpm2ah, mode: monitor, memory: {DM0: 0x1289, DM31: 0x4567}}}");
  play.act("inject: corrupt");
  for (int round = 0; round < 10; ++round) {
    check_corrupted(play.ask(sealed("@00RD00000001")), sealed("@00RD001289"), "1289", "0389");
    play.ask(sealed("@00RD00010031"));
    check_corrupted(play.ask("\r"), sealed("4567"), "4567", "4567");
  }
  CHECK(play.ask(sealed("@00WD00020001")) == sealed("@00WD00"));
  CHECK(play.ask(sealed("@00RD99990001")) == sealed("@00RD15"));
  CHECK(play.ask(sealed("@00QQMRDM  0000CH")) == sealed("@00QQMR00"));
  CHECK(play.ask(sealed("@00ZZ")) == sealed("@00IC"));
}

TEST_CASE("corrupt: the sequencer's data changes, and its other replies do not") {
  Play play("devices: {plc: {model: sequencer, mode: stop}}");
  const std::string good = play.ask("READ 10 01\r");
  play.act("inject: corrupt");
  check_corrupted(play.ask("READ 10 01\r"), good, good.substr(3, 2), "0123456789ABCDEF");
  CHECK(play.ask("STOP\r") == "OK\r\n");
  CHECK(play.ask("JUMP\r") == "ERR 01 COMMAND\r\n");
}

TEST_CASE("echo: every byte comes back before the reply, whoever it is for") {
  const std::string request = sealed("@00MM");
  for (const Timing timing : both_timings) {
    Play play("devices: {a: {model: cpm2ah}, b: {model: cpm2ah, line: a, station: 1}}", {timing});
    play.act("inject: b.echo");
    CHECK(play.ask(request) == request + sealed("@00MM0011"));
    CHECK(play.ask("junk\r" + sealed("@07MM")) == "junk\r" + sealed("@07MM"));
    play.act("inject: a.power-loss");
    CHECK(play.ask(request) == request);
    play.act("clear: all");
    CHECK(play.ask(request) == sealed("@00MM0011"));
  }
}

TEST_CASE("echo: each byte comes back as it crosses the wire, until the fault ends") {
  Play play(bare_a3sh);
  play.act("inject: {fault: echo, for: 500ms}");
  CHECK(play.ask("abc") == "abc");
  for (std::size_t i = 0; i < 3; ++i) {
    CHECK(in_seconds(play.arrivals.at(i).time_since_epoch()) ==
          doctest::Approx(static_cast<double>(i + 1) * 10 / 19200));
  }
  CHECK(play.ask("abc") == "");
}

TEST_CASE("echo: with selectors, only the picked requests come back") {
  const Framing framing;
  const std::string read = framing.request("WR0D000001");
  const std::string write = framing.request("WW0D0000010000");
  for (const Timing timing : both_timings) {
    Play play(bare_a3sh, {timing});
    play.act("inject: {fault: echo, command: WW, count: 1}");
    CHECK(play.ask(read) == framing.data("0000"));
    CHECK(play.ask(write) == write + framing.ack());
    CHECK(play.ask(write) == framing.ack());
  }
}

TEST_CASE("echo: a scenario's send hears its own bytes, and the host does not") {
  Play play(bare_cpm2ah + R"(steps:
    - inject: echo
    - {send: "@00MM40*<CR>", reply: "@00MM40*<CR>@00MM001140*<CR>"})");
  CHECK(play.ask("") == "");
  CHECK(play.verdict() == "");
}

TEST_CASE("turnaround: characters that start too soon are lost, and the rest keep their time") {
  const Framing framing;
  // The reply starts after the wait of 10 ms. In the next 2 ms, 4 characters of 0.52 ms start.
  const std::string request = framing.request("TT102HI");
  const std::string reply = framing.data("02HI");
  for (const Timing timing : both_timings) {
    Play plain(bare_a3sh, {timing});
    plain.ask(request);
    Play play(bare_a3sh, {timing});
    play.act("inject: {fault: turnaround, time: 12ms}");
    CHECK(play.ask(request) == reply.substr(4));
    CHECK(play.arrivals == std::vector(plain.arrivals.begin() + 4, plain.arrivals.end()));

    CHECK(play.ask(framing.request("TT202HI")) == reply);
    CHECK(play.simulation.fault_counts().at(0).fired == 1);
    CHECK(play.ask(framing.request("TT002HI")) == "");
    CHECK_SAYS(play.journal.back(), "turnaround lost the reply");
    CHECK(play.ask(framing.request("TT202HI")) == reply);
  }
}

TEST_CASE("turnaround: Omron's send delay cures it") {
  for (const Timing timing : both_timings) {
    for (const int delay : {0, 1}) {
      Play play(fmt::format("devices: {{plc: {{model: cpm2ah, memory: {{DM6652: {}}}}}}}", delay),
                {timing});
      play.act("inject: turnaround");
      CHECK((play.ask(sealed("@00MM")) == sealed("@00MM0011")) == (delay == 1));
    }
  }
}

TEST_CASE("a snapshot at any moment of an RS-485 exchange goes on in the same way") {
  const auto start = [](Play& play, Duration span) {
    for (const char* fault : {"echo", "corrupt", "{fault: turnaround, time: 8ms}"})
      play.act(fmt::format("inject: {}", fault));
    play.send(sealed("@00RD00000070") + "\r\r\r\r\r\r");
    play.wait(span);
    play.received.clear();
  };
  for (Duration span = 5ms; span < 200ms; span = span * 5 / 4) {
    Play original(bare_cpm2ah);
    start(original, span);
    Play copy(bare_cpm2ah);
    REQUIRE(copy.simulation.restore(original.simulation.snapshot()));
    const std::string rest = original.ask("");
    CHECK(rest.ends_with("*\r"));
    CHECK(spell(copy.ask("")) == spell(rest));
  }
}

}  // namespace
}  // namespace ttyplc::testing
