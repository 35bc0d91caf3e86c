// What a host may send. An input is a byte that picks a set-up, and then frames as people type
// them, one to a line, so that their sums stay right as they mutate. A line that is no such frame
// is sent as it is.

#include "base/text.hpp"
#include "sim/play/simulation.hpp"
#include "sim/ports/rfc2217.hpp"
#include "sim/report/journal_json.hpp"
#include "targets.hpp"

namespace ttyplc::fuzz {
namespace {

using Setups = std::vector<Scenario>;

Setups setups(std::initializer_list<std::string_view> devices) {
  Setups all;
  for (const std::string_view keys : devices)
    all.push_back(parse_scenario(fmt::format("devices: {{plc: {{{}}}}}", keys)).value());
  return all;
}

class Host final : public HostEnd {
  [[nodiscard]] bool is_listening() const override { return true; }
  void deliver(std::string_view /*bytes*/) override {}
};

void converse(const Setups& all, std::string_view input) {
  const std::size_t choice = take_choice(input, 2 * all.size());
  const Scenario& scenario = all[choice / 2];
  const DeviceSpec& device = scenario.world.devices.front();
  const Protocol& protocol = device.model->protocol();
  JournalHistory history;
  history.read_with([](const Record& record) { report::journal_line(record); });
  Simulation simulation(scenario, {choice % 2 == 0 ? Timing::instant : Timing::real}, history);
  Line& line = simulation.world().line(0);
  Host host;
  line.connect(host);

  for (const std::string_view spelled : split(input, '\n')) {
    const std::string frame = protocol.bytes_of(spelled).value_or(std::string(spelled));
    static_cast<void>(protocol.dissect(device.settings, frame, frame));
    if (frame.empty()) line.host_leaves();
    line.host_sends(frame, frame.ends_with('~') ? LineError::parity : LineError::none);
    simulation.advance_to(simulation.now() + 40ms);
  }
  // This is slow, so it is done to some only.
  if (input.size() % 32 != 0) return;
  const auto restored = simulation.restore(simulation.snapshot());
  insist(restored.has_value(), restored ? "" : "its own snapshot is refused: " + restored.error());
}

std::vector<std::string> requests_in(std::string_view folder) {
  constexpr std::size_t longest_seed = 120;
  std::vector<std::string> seeds(1, std::string(1, '\0'));
  for (const std::string& transcript : files_in(folder, ".txt")) {
    for (const std::string_view line : split(transcript, '\n')) {
      if (!line.starts_with("> ")) continue;
      if (seeds.back().size() > longest_seed)
        seeds.emplace_back(1, static_cast<char>(seeds.size() % 2));
      seeds.back().append(line.substr(2)).append("\n");
    }
  }
  return seeds;
}

void melsec(std::string_view input) {
  static const Setups all =
      setups({"model: a3sh, mode: stop", "model: a3sh, machine: lift",
              "model: a3sh, sum_check: off, mode: stop", "model: a3sh, format: 1",
              "model: a3sh, format: 2", "model: a3sh, format: 3"});
  converse(all, input);
}

void host_link(std::string_view input) {
  static const Setups all = setups(
      {"model: cpm2ah, mode: program", "model: cpm2ah, mode: monitor, machine: cutter",
       R"(model: cpm2ah, mode: monitor, program: {listing: "LD 0.00\nTIM 000 #0010\nLD 253.13\nTXD DM0 DM10 DM11\nEND"})"});
  converse(all, input);
}

/// The program echoes a message, after it has written its first words to the link unit's settings.
std::string echo(std::string_view format) {
  return fmt::format(
      R"(model: a3sh, format: {}, program: {{listing: "LD XE1\nFROM HE H80 D0 K20\nTO HE H0 D0 K20\n)"
      R"(OUT YF1\nSET YF0\nWAND K31 D1\nMOV D1 Z\nTO HE H100Z D2 K1\nLD XE0\nRST YF0\nEND"}})",
      format);
}

void no_protocol(std::string_view input) {
  static const Setups all = setups(
      {echo("no-protocol"), echo("bidirectional"), "model: sequencer, mode: stop",
       R"(model: cpm2ah, memory: {DM6645: 0x1000, DM6648: 0x2000}, program: {listing: "LD AR8.06\nRXD DM0 #0000 AR9\nTXD DM0 #0000 DM0\nEND"})"});
  converse(all, input);
}

std::vector<std::string> no_protocol_seeds() {
  using namespace std::string_literals;
  return {
      "\0OK<CR><LF>\n<1A><00><01><01><CR><LF>\n<13>\n<11>"s,
      "\2<ENQ><02><00>ABCD<SUM16>\n<ACK>\n<NAK><22><00>"s,
      "\4ADD 0000010501<CR>\nREAD 10 05<CR>\nWRITE 01 03<CR>\nSTART<CR>\nSTATE<CR>\nSTOP<CR>\nCLEAR<CR>"s,
      "\6\0\5HELLO<CR><LF>"s};
}

/// However the bytes are cut, the data and the answers are the same.
void rfc2217(std::string_view input) {
  const auto heard = [&](std::size_t piece) {
    const SerialFormat plc;
    Rfc2217 server(plc);
    std::array<std::string, 2> data_and_answers;
    for (std::size_t at = 0; at < input.size(); at += piece) {
      data_and_answers[1] += server.receive(input.substr(at, piece), [&](std::string_view data) {
        data_and_answers[0] += data;
        static_cast<void>(server.settings().warning(plc, true));
        across(data, server.settings().format, plc);
        across(data, plc, server.settings().format);
      });
    }
    return data_and_answers;
  };
  insist(heard(1) == heard(input.size()), "it matters how the bytes are cut");
}

std::vector<std::string> rfc2217_seeds() {
  using namespace std::string_literals;
  return {
      "\xFF\xFB\x2C\xFF\xFD\0\xFF\xFA\x2C\1\0\0\x25\x80\xFF\xF0\xFF\xFA\x2C\5\x09\xFF\xF0@00MS\xFF\xFF"s};
}

}  // namespace

std::vector<Target> wire_targets() {
  return {{"melsec", melsec, [] { return requests_in("tests/transcripts/melsec"); }},
          {"hostlink", host_link, [] { return requests_in("tests/transcripts/hostlink"); }},
          {"no-protocol", no_protocol, no_protocol_seeds},
          {"rfc2217", rfc2217, rfc2217_seeds}};
}

}  // namespace ttyplc::fuzz
