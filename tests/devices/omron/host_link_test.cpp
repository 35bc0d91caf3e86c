#include <algorithm>
#include <fstream>
#include <iterator>

#include "base/notation.hpp"
#include "base/text.hpp"
#include "devices/omron/protocols/commands.hpp"
#include "support/noise.hpp"
#include "support/rig.hpp"
#include "support/test.hpp"
#include "support/transcript.hpp"

namespace ttyplc::testing {
namespace {

TEST_CASE("hostlink transcripts: whole") { play_all("hostlink", Feed::whole); }
TEST_CASE("hostlink transcripts: byte by byte") { play_all("hostlink", Feed::byte_by_byte); }
TEST_CASE("hostlink transcripts: two at once") { play_all("hostlink", Feed::two_at_once); }
TEST_CASE("hostlink transcripts: with real timing") {
  play_all("hostlink", Feed::with_real_timing);
}

std::vector<std::string> every(std::string Turn::* side) {
  std::vector<std::string> frames;
  for (const Transcript& transcript : read_transcripts("hostlink")) {
    for (const Turn& turn : transcript.turns) frames.push_back(turn.*side);
  }
  return frames;
}

TEST_CASE("hostlink: the transcripts and the manual have every command and every end code") {
  std::ifstream file(TTYPLC_ROOT "/docs/hostlink.md");
  const std::string page{std::istreambuf_iterator<char>(file), {}};
  const auto replies = every(&Turn::reply);
  for (const omron::Command& command : omron::all_commands()) {
    INFO(command.header);
    CHECK(std::ranges::any_of(replies, [&](const std::string& reply) {
      return reply.size() > 3 && reply.substr(3).starts_with(command.header);
    }));
    const std::array<std::string_view, 3> modes{"all", "MONITOR, PROGRAM", "PROGRAM"};
    CHECK(page.find(fmt::format("| {} | {} | {} |", command.header, command.help,
                                modes.at(static_cast<std::size_t>(command.allowed)))) !=
          std::string::npos);
  }
  for (const omron::EndCodeFacts& facts : omron::all_end_codes()) {
    const std::string code = hex(static_cast<unsigned>(facts.code), 2);
    INFO(code);
    CHECK(std::ranges::any_of(replies, [&](const std::string& reply) {
      return reply.size() == 11 && reply.substr(5, 2) == code;
    }));
    CHECK(page.find(fmt::format("| {} | {} |", code, facts.cause)) != std::string::npos);
  }
}

/// The manual's split: so many words in the first frame, and 31 in each after it.
std::vector<std::string> frames_of(const std::string& head, const std::string& words,
                                   std::size_t in_first) {
  std::vector<std::string> frames{
      sealed(head + words.substr(0, 4 * in_first), words.size() <= 4 * in_first)};
  for (std::size_t at = 4 * in_first; at < words.size(); at += 124)
    frames.push_back(sealed(words.substr(at, 124), at + 124 >= words.size()));
  return frames;
}

TEST_CASE("hostlink: what is written is read back at any size in frames of the manual's lengths") {
  Random random(3, "words");
  Rig rig({"model: cpm2ah, mode: monitor"});
  std::vector<std::uint64_t> sizes{1, 29, 30, 31, 60, 61, 62, 2048};
  while (sizes.size() < 100) sizes.push_back(1 + (random.next() % 2048));
  for (const std::uint64_t size : sizes) {
    INFO(size, " words");
    const std::uint64_t first = random.next() % (2049 - size);
    std::string words;
    while (words.size() < 4 * size) words += fmt::format("{:04X}", random.next() % 0x10000);

    for (const std::string& frame : frames_of(fmt::format("@00WD{:04}", first), words, 29)) {
      rig.send(frame);
      REQUIRE(rig.received() == (frame.ends_with("*\r") ? sealed("@00WD00") : "\r"));
    }
    std::string prompt = sealed(fmt::format("@00RD{:04}{:04}", first, size));
    for (const std::string& frame : frames_of("@00RD00", words, 30)) {
      rig.send(prompt);
      REQUIRE(rig.received() == frame);
      prompt = "\r";
    }
  }
}

TEST_CASE("hostlink: after any bytes a CR and @** restore service") {
  std::vector<std::string> requests = every(&Turn::request);
  // A good write to the port's own settings rightly takes the node away.
  std::erase_if(requests, [](const std::string& request) {
    return request.find("WD66") != std::string::npos;
  });
  for (const auto& [timing, rounds] : {std::pair{Timing::instant, 20000}, {Timing::real, 300}}) {
    Random random(2024, "noise");
    Rig rig({"model: cpm2ah, mode: monitor"}, timing);
    for (int round = 0; round < rounds; ++round) {
      const std::string noise = any_bytes(random, requests);
      INFO(spell(noise));
      rig.send(noise + "\r@**\r");
      if (timing == Timing::real) rig.wait(3s);
      rig.received();
      rig.journal.clear();
      rig.send("@00MM40*\r");
      if (timing == Timing::real) rig.wait(1s);
      REQUIRE(spell(rig.received()) == "@00MM001140*<CR>");
    }
  }
}

TEST_CASE("hostlink: 32 nodes share a line and each exchange is journalled once") {
  std::vector<std::string> nodes(32);
  for (std::size_t node = 0; node < 32; ++node)
    nodes[node] = fmt::format("model: cpm2ah, station: {0}, memory: {{DM30: {0}}}", node);
  Rig rig(nodes);
  for (int node = 0; node < 32; ++node) {
    rig.send(sealed(fmt::format("@{:02}RD00000031", node)));
    rig.received();
    rig.send("\r");
    CHECK(rig.received() == sealed(fmt::format("{:04X}", node)));
  }
  CHECK(std::ranges::count(rig.journal, '\n') == 64);
}

TEST_CASE("hostlink: a reply comes at the cycle's end and after the send delay") {
  for (const int delay_ms : {0, 120}) {
    Rig rig({fmt::format("model: cpm2ah, scan: 50ms, memory: {{DM6652: 0x{}}}", delay_ms / 10)},
            Timing::real);
    rig.send("@00MM40*\r");
    rig.wait(1s);
    CHECK(1000 * in_seconds(rig.arrivals.at(12).time_since_epoch()) ==
          doctest::Approx(50 + delay_ms + (13 * 11 / 9.6)));
  }
}

}  // namespace
}  // namespace ttyplc::testing
