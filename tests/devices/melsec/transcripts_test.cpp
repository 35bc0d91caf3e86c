#include <algorithm>
#include <fstream>
#include <iterator>

#include "base/text.hpp"
#include "devices/melsec/protocols/commands.hpp"
#include "support/test.hpp"
#include "support/transcript.hpp"

namespace ttyplc::testing {
namespace {

TEST_CASE("melsec transcripts: whole") { play_all("melsec", Feed::whole); }
TEST_CASE("melsec transcripts: byte by byte") { play_all("melsec", Feed::byte_by_byte); }
TEST_CASE("melsec transcripts: two at once") { play_all("melsec", Feed::two_at_once); }
TEST_CASE("melsec transcripts: with real timing") { play_all("melsec", Feed::with_real_timing); }

TEST_CASE("melsec transcripts: have every command carried out and every NAK code") {
  std::vector<Turn> turns;
  for (const Transcript& transcript : read_transcripts("melsec")) {
    turns.insert(turns.end(), transcript.turns.begin(), transcript.turns.end());
  }
  for (const melsec::Command& command : melsec::all_commands()) {
    const std::string start = fmt::format(
        "\x05"
        "00FF{}",
        command.name);
    CHECK_MESSAGE(std::ranges::any_of(turns,
                                      [&](const Turn& turn) {
                                        return turn.request.starts_with(start) &&
                                               !turn.reply.starts_with('\x15');
                                      }),
                  command.name);
  }
  for (const melsec::NakFacts& nak : melsec::all_naks()) {
    const std::string code = hex(static_cast<unsigned>(nak.code), 2);
    CHECK_MESSAGE(std::ranges::any_of(turns,
                                      [&](const Turn& turn) {
                                        return turn.reply.starts_with('\x15') &&
                                               turn.reply.ends_with(code + "\r\n");
                                      }),
                  code);
  }
}

TEST_CASE("melsec manual: its tables are the command table and the NAK table") {
  std::ifstream file(TTYPLC_ROOT "/docs/melsec.md");
  const std::string page{std::istreambuf_iterator<char>(file), {}};
  const auto has_row = [&](const std::string& row) {
    CHECK_MESSAGE(page.find(row) != std::string::npos, row);
  };
  for (const melsec::Command& command : melsec::all_commands()) {
    const std::array<std::string_view, 3> allowed{"yes", "with the switch", "no"};
    std::string limit = command.limit == 0 ? "" : fmt::format(" {}", command.limit);
    if (command.limit_on_bit_devices != 0 && command.limit_on_bit_devices != command.limit) {
      limit += fmt::format("; {} on bit devices", command.limit_on_bit_devices);
    }
    has_row(fmt::format("| {} | {} |{} | {} |", command.name, command.help, limit,
                        allowed.at(static_cast<std::size_t>(command.allowed))));
  }
  for (const melsec::NakFacts& nak : melsec::all_naks()) {
    has_row(fmt::format("| {} | {} | {} |", hex(static_cast<unsigned>(nak.code), 2), nak.name,
                        nak.cause));
  }
}

}  // namespace
}  // namespace ttyplc::testing
