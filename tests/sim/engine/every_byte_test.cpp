#include <algorithm>
#include <iterator>
#include <utility>

#include "base/notation.hpp"
#include "base/text.hpp"
#include "support/frames.hpp"
#include "support/noise.hpp"
#include "support/play.hpp"
#include "support/test.hpp"

namespace ttyplc::testing {
namespace {

/// Takes the bytes of every request from the journal, and those that a warning says were dropped.
class HeardBytes final : public Journal {
 public:
  std::string bytes;

  void record(Instant /*time*/, const PortName& /*port*/, const Exchange& exchange) override {
    bytes += exchange.request;
  }
  void record(Instant /*time*/, std::string_view /*device*/, Topic /*topic*/,
              std::string_view text) override {
    if (const std::size_t end = text.rfind(" is dropped: "); end != std::string_view::npos)
      bytes += unspell(text.substr(0, end), {}).value();
  }
};

/// The bytes that were sent more often than they were heard. The order is not compared, because a
/// request is recorded only when its reply starts.
std::string missing_from(std::string heard, std::string sent) {
  std::ranges::sort(heard);
  std::ranges::sort(sent);
  std::string missing;
  std::ranges::set_difference(sent, heard, std::back_inserter(missing));
  return missing;
}

std::vector<std::string> requests_of_every_protocol() {
  std::vector<std::string> requests{sealed("@00MM"),
                                    sealed("@01RD00000040"),
                                    "\r",
                                    "\r\n",
                                    sealed("@00WD00001111", false),
                                    sealed("2222"),
                                    "STATE\r\n",
                                    "\x04\r\n",
                                    "\x12wrapped\r\n\x14",
                                    bytes_of("<ENQ><01><00>OK<9B><00>")};
  for (Framing framing : Framing::all()) {
    requests.push_back(framing.request("WR0D000001") + framing.ack());
    framing.station = "01";
    requests.push_back(framing.request("WW0D0000010007"));
  }
  return requests;
}

void check_every_byte(const std::string& devices, Timing timing) {
  const std::vector<std::string> requests = requests_of_every_protocol();
  const Scenario scenario = parse_scenario("devices: {" + devices + "}").value();
  HeardBytes heard;
  World world(scenario.world, timing, heard);
  const FaultSpec power_loss =
      prepare_fault(scenario.world.devices.front(), "power-loss", {{"for", "30ms"}}).value();
  Random random(13, devices);
  for (int round = 0; round < (timing == Timing::real ? 8 : 40); ++round) {
    std::string sent;
    for (int piece = 0; piece < 3; ++piece) {
      std::string bytes = any_bytes(random, requests);
      while (random.chance(0.5))
        bytes.insert(random.below(static_cast<unsigned>(bytes.size()) + 1), 1, ascii::nul);
      if (random.chance(0.1)) REQUIRE(world.inject(0, power_loss));
      world.line(0).host_sends(bytes);
      sent += bytes;
      world.advance_to(world.now() + (random.chance(0.3) ? 250ms : 40ms));
    }
    while (!world.line(0).is_quiet()) world.advance_to(world.now() + 100ms);
    if (random.chance(0.5)) {
      world.line(0).host_leaves();
    } else {
      world.advance_to(world.now() + 250ms);
    }
    world.line(0).hurry();
    INFO(devices, " after ", spell(sent));
    REQUIRE(spell(missing_from(std::exchange(heard.bytes, {}), sent)) == "");
  }
}

void check_every_byte(const std::string& devices) {
  for (const Timing timing : {Timing::instant, Timing::real}) check_every_byte(devices, timing);
}

/// Eight data bits, so that every byte arrives as it was sent.
std::string link_unit(std::string_view format, std::string_view program) {
  return fmt::format(
      R"(plc: {{model: a3sh, scan: 20ms, serial: 19200 8N1, format: {}, program: {{listing: "{}\nEND"}}}})",
      format, program);
}

TEST_CASE("every byte is in the journal: computer link") {
  for (const Framing& framing : Framing::all())
    check_every_byte(fmt::format("plc: {{model: a3sh, scan: 20ms, {}}}", framing.keys()));
}

TEST_CASE("every byte is in the journal: several stations on a line") {
  for (const auto& [first, second] : {std::pair{4, 4}, {1, 4}, {4, 1}, {2, 3}, {3, 1}}) {
    check_every_byte(
        fmt::format("a: {{model: a3sh, scan: 20ms, format: {}}}, "
                    "b: {{model: a3sh, scan: 20ms, format: {}, line: a, station: 1}}",
                    first, second));
  }
  check_every_byte(
      "a: {model: cpm2ah, scan: 20ms}, b: {model: cpm2ah, scan: 20ms, line: a, station: 1}");
}

TEST_CASE("every byte is in the journal: Host Link, Omron's no-protocol mode and the sequencer") {
  check_every_byte("plc: {model: cpm2ah, scan: 20ms, mode: monitor}");
  check_every_byte("plc: {model: sequencer}");
  for (const char* codes : {"0", "0x2000", "0x1100"}) {
    check_every_byte(fmt::format(
        R"(plc: {{model: cpm2ah, scan: 20ms, memory: {{DM6650: 0x1000, DM6653: {}, DM6654: 0x0302}}, )"
        R"(program: {{listing: "LD AR8.14\nRXD DM0 #1000 AR10\nEND"}}}})",
        codes));
  }
}

TEST_CASE("every byte is in the journal: the link unit's other modes") {
  const std::string reads = R"(LD XE1\nOUT YF1)";
  for (const char* mode : {"no-protocol", "bidirectional"}) {
    check_every_byte(link_unit(mode, reads));
    check_every_byte(link_unit(mode, R"(LD M0\nOUT M1)"));
  }
  // DC2 and DC4; clearing the received data; a time limit; forced mode changes.
  check_every_byte(link_unit("no-protocol", reads + R"(\nLD M9038\nTO HE H11A H301 K1)"));
  check_every_byte(link_unit("no-protocol", R"(LD M9030\nTOP HE H10D K1 K1)"));
  check_every_byte(link_unit("bidirectional", reads + R"(\nLD M9038\nTO HE H113 K1 K1)"));
  check_every_byte(link_unit("1", R"(LD M9030\nTO HE H119 H104 K1\nOUT YF9)"));
}

TEST_CASE("every byte is in the journal: what is unfinished when the run ends") {
  for (const char* frame : {"<ENQ>00FFWR", "junk", "<ENQ>00FFTTF01A3A<CR><LF>"}) {
    Play play(bare_a3sh);
    play.send(bytes_of(frame));
    play.wait(50ms);
    CHECK(play.verdict() == "");
    CHECK_SAYS(join(play.journal, ""), frame);
  }
}

TEST_CASE("every byte is in the journal: a NUL stays in its place, and counts for nothing") {
  Play play(bare_a3sh);
  CHECK(play.ask(bytes_of("<NUL><ENQ>00<NUL>FFPC0AF<CR><LF>")) == Framing{}.data("A3"));
  const std::string journal = join(play.journal, "");
  CHECK_SAYS(journal, R"("<NUL>")");
  CHECK_SAYS(journal, R"("<ENQ>00<NUL>FFPC0AF<CR><LF>")");
  CHECK(journal.find("silent") == std::string::npos);
}

}  // namespace
}  // namespace ttyplc::testing
