#include "base/text.hpp"
#include "sim/play/stored.hpp"
#include "support/frames.hpp"
#include "support/host.hpp"
#include "support/play.hpp"
#include "support/program.hpp"
#include "support/test.hpp"

namespace ttyplc::testing {
namespace {

/// A PLC with two ports, and a read that both of them answer.
struct TwoPortPlc {
  std::string yaml;
  std::array<std::string, 2> ports;
  std::string request;
  std::string reply;
  std::string error_code;
};

std::array<TwoPortPlc, 2> two_port_plcs() {
  return {
      {{"devices: {plc: {model: cpm2ah, mode: monitor, ports: {rs232c: {serial: 19200 8N1}}}}\n",
        {"peripheral", "rs232c"},
        sealed("@00RD00000002"),
        sealed("@00RD0000000000"),
        "13"},
       {"devices: {plc: {model: a3sh, ports: {link2: {serial: 9600 8N1}}}}\n",
        {"link", "link2"},
        Framing{}.request("WR0D000002"),
        Framing{}.data("00000000"),
        "08"}}};
}

/// Both hosts ask at the same moment. Which of them get the right reply within half a second?
std::array<bool, 2> who_is_served(const TwoPortPlc& plc, Timing timing, const std::string& fault) {
  Play play(plc.yaml, {timing});
  std::array<Host, 2> hosts{{{play.simulation, "plc"}, {play.simulation, "plc." + plc.ports[1]}}};
  REQUIRE(play.act(fmt::format("inject: {{fault: {}}}", fault)) == "");
  for (Host& host : hosts) host.send(plc.request);
  play.wait(500ms);
  return {hosts[0].take() == plc.reply, hosts[1].take() == plc.reply};
}

TEST_CASE("further ports: a line fault acts on the port that it names, or else on all") {
  for (const TwoPortPlc& plc : two_port_plcs()) {
    const std::vector<std::string> faults{"drop-request",
                                          "drop-reply",
                                          "delay",
                                          "split, gap: 1s",
                                          "bad-checksum",
                                          "truncate",
                                          "garbage",
                                          "duplicate",
                                          "wrong-station",
                                          "noise, rate: 1",
                                          "unplug",
                                          "unplug, skip: 0, for: 1s",
                                          "hang-up",
                                          "hang-up, skip: 0, for: 1s",
                                          "error-reply, code: " + plc.error_code};
    for (const std::string& fault : faults) {
      for (const Timing timing : {Timing::real, Timing::instant}) {
        INFO(plc.yaml, fault, timing == Timing::real ? ", real" : ", instant");
        CHECK(who_is_served(plc, timing, fault + ", port: " + plc.ports[0]) ==
              std::array{false, true});
        CHECK(who_is_served(plc, timing, fault + ", port: " + plc.ports[1]) ==
              std::array{true, false});
        CHECK(who_is_served(plc, timing, fault) == std::array{false, false});
      }
    }
    CHECK(who_is_served(plc, Timing::real, "power-loss") == std::array{false, false});
    CHECK(who_is_served(plc, Timing::real, "battery-low") == std::array{true, true});
  }
}

TEST_CASE("further ports: a fault keeps the request that it picked while the other port is busy") {
  Play play("devices: {plc: {model: a3sh, ports: {link2: pty}}}");
  Host first(play.simulation, "plc");
  Host second(play.simulation, "plc.link2");
  REQUIRE(play.act("inject: {fault: drop-reply, command: WW}") == "");
  first.send(Framing{}.request("WWFD0000010007"));  // its reply waits for 150 ms
  play.wait(50ms);
  CHECK(second.ask(Framing{}.request("WR0D000001")) == Framing{}.data("0007"));
  CHECK(first.take().empty());
}

TEST_CASE("further ports: a snapshot with both in mid-frame continues exactly") {
  for (const TwoPortPlc& plc : two_port_plcs()) {
    const std::string yaml = plc.yaml + fmt::format(R"(events:
  - {{at: 0s, inject: {{fault: noise, rate: 0.01, port: {}}}}}
  - {{at: 0s, inject: {{fault: split, gap: 3ms, chance: 0.5}}}})",
                                                    plc.ports[1]);
    Play original(yaml);
    Play copy(yaml);
    const std::string further = "plc." + plc.ports[1];
    std::array<Host, 4> hosts{{{original.simulation, "plc"},
                               {original.simulation, further},
                               {copy.simulation, "plc"},
                               {copy.simulation, further}}};
    Random random(1, "moments");
    int both_in_mid_frame = 0;
    for (int round = 0; round < 60; ++round) {
      hosts[0].send(plc.request);
      hosts[1].send(plc.request);
      original.wait(random.below(25'000) * 1us);
      both_in_mid_frame += hosts[0].line().is_quiet() || hosts[1].line().is_quiet() ? 0 : 1;
      REQUIRE(copy.simulation.restore(original.simulation.snapshot()));
      for (Host& host : hosts) host.take();

      for (Play* play : {&original, &copy}) {
        play->journal.clear();
        play->wait(100ms);
      }
      REQUIRE(copy.journal == original.journal);
      REQUIRE(hosts[2].take() == hosts[0].take());
      REQUIRE(hosts[3].take() == hosts[1].take());
      REQUIRE(copy.simulation.snapshot() == original.simulation.snapshot());
    }
    CHECK(both_in_mid_frame > 30);
  }
}

TEST_CASE("further ports: a snapshot fits when only a port's address differs") {
  const auto with = [](const char* port) {
    return Play(fmt::format("devices: {{p: {{model: a3sh, ports: {{link2: {}}}}}}}", port));
  };
  const std::string snapshot = with("pty").simulation.snapshot();
  CHECK(with("{port: 'tcp:0'}").simulation.restore(snapshot));
  CHECK_FALSE(with("{station: 1}").simulation.restore(snapshot));
  CHECK_FALSE(Play("devices: {p: {model: a3sh}}").simulation.restore(snapshot));
}

TEST_CASE("further ports: send goes to the main port unless it names another") {
  Play play(R"(devices: {plc: {model: cpm2ah, ports: {rs232c: {station: 3}}}}
steps:
  - {send: "@00MM<FCS>*<CR>", reply: "@00MM0011<FCS>*<CR>"}
  - {send: "@03MM<FCS>*<CR>", reply: "@03MM0011<FCS>*<CR>", to: plc.rs232c}
  - {send: "@03MM<FCS>*<CR>", reply: none, to: plc.peripheral})");
  play.wait(1s);
  CHECK(play.verdict() == "");
  const std::string journal = join(play.journal, "\n");
  CHECK_SAYS(journal, R"("device":"plc","port":"peripheral","outcome":"served")");
  CHECK_SAYS(journal, R"("device":"plc","port":"rs232c","further_port":true,"outcome":"served")");
}

TEST_CASE("further ports: an instant exchange on one does not hurry a reply on the other") {
  Play play("devices: {plc: {model: cpm2ah, scan: 100ms, ports: {rs232c: pty}}}");
  Host host(play.simulation, "plc.rs232c");
  host.send(sealed("@00MM"));
  play.wait(50ms);  // the request has arrived, and waits for the end of the scan
  REQUIRE(play.act(R"({send: "@00MM<FCS>*<CR>", instant: true})") == "");
  play.wait(49ms);
  CHECK(host.take() == "");
  play.wait(50ms);
  CHECK(host.take() == sealed("@00MM0011"));
}

TEST_CASE("further ports: a send ends as soon as a fault cuts its reply off") {
  Play play(R"(devices: {plc: {model: cpm2ah, ports: {rs232c: pty}}}
events: [{at: 60ms, inject: {fault: unplug, port: rs232c}}]
steps: [{send: "@00RD00000030<FCS>*<CR>", to: plc.rs232c}])");
  play.wait(59ms);  // the reply has 131 characters, and takes 150 ms
  CHECK(play.simulation.script_runner().steps_done() == 0);
  play.wait(2ms);
  CHECK(play.simulation.script_runner().steps_done() == 1);
}

TEST_CASE("further ports: one may be on another PLC's line") {
  Play play(R"(devices:
  a: {model: cpm2ah, ports: {rs232c: {station: 1}}}
  b: {model: cpm2ah, ports: {rs232c: {station: 2, line: a.rs232c}}})");
  Host bus(play.simulation, "a.rs232c");
  CHECK(bus.ask(sealed("@01MM")) == sealed("@01MM0011"));
  CHECK(bus.ask(sealed("@02MM")) == sealed("@02MM0011"));
  CHECK(play.scenario.lines.size() == 3);
}

TEST_CASE("further ports: a mistake gets its cause and its cure") {
  const std::vector<std::pair<std::string, std::string>> mistakes{
      {"model: cpm2ah, ports: {rs232: pty}}}", "Did you mean \"rs232c\"?"},
      {"model: cpm2ah, ports: {peripheral: pty}}}", "is the main port of p. Set it with port:"},
      {"model: cpm2ah, ports: {rs232c: {format: 1}}}}", "\"format\" in port p.rs232c"},
      {"model: cpm2ah, ports: {rs232c: {serial: 300 7E1}}}}", "serial cannot be"},
      {"model: cpm2ah, ports: {rs232c: com1}}}", "is not a port"},
      {"model: cpm2ah, ports: rs232c}}", "{rs232c: pty}"},
      {"model: cpm2ah, port: 'tcp:9', ports: {rs232c: 'tcp:9'}}}", "p has this port too"},
      {"model: cpm2ah, ports: {rs232c: {line: p, station: 1}}}}", "are ports of one PLC"},
      {"model: sequencer, ports: {link2: pty}}}", "has only one port"},
      {"model: a3sh, ports: {link2: {link_io: 0xF0}}}}", "the link units overlap"},
      {"model: a3sh, machine: lift, ports: {link2: {link_io: 0x40}}}}", "belongs to the link unit"},
      {"model: a3sh}}\nsteps: [inject: {fault: unplug, port: link2}]", "`ports: {link2: pty}`"},
      {"model: a3sh}}\nsteps: [inject: {fault: unplug, port: rs232c}]", "has link and link2"},
      {"model: a3sh}}\nsteps: [inject: {fault: power-loss, port: link}]", "no key called \"port\""},
      {"model: a3sh}}\nsteps: [{send: x, to: p.link3}]", "no port called \"link3\""},
  };
  for (const auto& [keys, words] : mistakes)
    CHECK_SAYS(problems_of("devices: {p: {" + keys), words);
}

}  // namespace
}  // namespace ttyplc::testing
