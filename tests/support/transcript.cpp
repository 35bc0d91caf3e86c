#include "support/transcript.hpp"

#include <algorithm>
#include <filesystem>
#include <fstream>
#include <stdexcept>
#include <utility>

#include "base/notation.hpp"
#include "base/text.hpp"
#include "support/rig.hpp"
#include "support/test.hpp"

namespace ttyplc::testing {
namespace {

struct Row {
  std::string place;
  std::string mark;
  std::string text;
};

std::string unspaced(std::string text) {
  std::erase(text, ' ');
  std::ranges::replace(text, '_', ' ');
  return bytes_of(text);
}

std::string framed_reply(const Framing& framing, const std::string& text) {
  if (text == "ACK") return framing.ack();
  return text.starts_with("NAK ") ? framing.nak(text.substr(4)) : framing.data(unspaced(text));
}

Transcript interpret(const std::vector<Row>& rows, const Framing& framing,
                     const std::string& keys) {
  Transcript transcript;
  std::string trouble;
  for (const auto& [place, mark, text] : rows) {
    if (mark == "=" || mark == "+") {
      transcript.devices.push_back(keys + text);
    } else if (mark == "!") {
      trouble = text;
    } else if (mark == ">" || mark == ">>") {
      const std::string request = mark == ">" ? bytes_of(text) : framing.request(unspaced(text));
      transcript.turns.push_back({place, std::exchange(trouble, {}), request});
    } else if (mark == "<" || mark == "<<") {
      transcript.turns.back().reply = mark == "<" ? bytes_of(text) : framed_reply(framing, text);
    } else if (mark == "?") {
      transcript.turns.back().journal_says.push_back(text);
    } else {
      throw std::invalid_argument(place + ": no such mark");
    }
  }
  return transcript;
}

std::vector<std::vector<Row>> read_cases(const std::filesystem::path& path) {
  std::vector<std::vector<Row>> cases;
  std::ifstream file(path);
  int number = 0;
  for (std::string line; std::getline(file, line);) {
    ++number;
    if (line.empty() || line.starts_with('#')) continue;
    const std::string mark = line.substr(0, line.find(' '));
    if (mark == "=") cases.emplace_back();
    cases.at(cases.size() - 1)
        .push_back({fmt::format("{}:{}", path.filename().string(), number), mark,
                    std::string(trim(line.substr(mark.size())))});
  }
  return cases;
}

LineError cause_trouble(Rig& rig, const std::string& trouble) {
  if (trouble == "parity") return LineError::parity;
  if (trouble == "framing") return LineError::framing;
  if (trouble == "overrun") return LineError::overrun;
  if (!trouble.empty()) {
    const auto fault = prepare_fault(rig.scenario.world.devices.front(), "error-reply",
                                     {{"code", trouble}, {"count", "1"}});
    REQUIRE(rig.world.inject(0, fault.value()));
  }
  return LineError::none;
}

}  // namespace

std::vector<Transcript> read_transcripts(const std::string& folder) {
  std::vector<Transcript> transcripts;
  for (const auto& file :
       std::filesystem::directory_iterator(TTYPLC_ROOT "/tests/transcripts/" + folder)) {
    for (const auto& rows : read_cases(file.path())) {
      if (folder == "hostlink") {
        transcripts.push_back(interpret(rows, {}, "model: cpm2ah, "));
        continue;
      }
      if (rows.front().text.find("format:") != std::string::npos) {
        transcripts.push_back(interpret(rows, {}, ""));
        continue;
      }
      for (const Framing& framing : Framing::all()) {
        transcripts.push_back(interpret(rows, framing, framing.keys() + ", "));
      }
    }
  }
  return transcripts;
}

void play_all(const std::string& folder, Feed feed) {
  const auto transcripts = read_transcripts(folder);
  REQUIRE(!transcripts.empty());
  for (const Transcript& transcript : transcripts) play(transcript, feed);
}

void play(const Transcript& transcript, Feed feed) {
  Rig rig(transcript.devices, feed == Feed::with_real_timing ? Timing::real : Timing::instant);
  const std::vector<Turn>& turns = transcript.turns;
  for (auto next = turns.begin(); next != turns.end();) {
    Turn turn = *next++;
    if (feed == Feed::two_at_once && turn.trouble.empty() && next != turns.end() &&
        next->trouble.empty()) {
      turn.request += next->request;
      turn.reply += next->reply;
      turn.journal_says.insert(turn.journal_says.end(), next->journal_says.begin(),
                               next->journal_says.end());
      ++next;
    }
    INFO(turn.place, " with ", transcript.devices.front());

    const LineError line_error = cause_trouble(rig, turn.trouble);
    const std::size_t chunk = feed == Feed::byte_by_byte ? 1 : turn.request.size();
    for (std::size_t at = 0; at < turn.request.size(); at += chunk) {
      rig.send(turn.request.substr(at, chunk), line_error);
      rig.wait(1ms);
    }
    rig.wait(1s);
    CHECK(spell(rig.received()) == spell(turn.reply));
    const std::string journal = std::exchange(rig.journal, {});
    for (const std::string& words : turn.journal_says) CHECK_SAYS(journal, words);
  }
}

}  // namespace ttyplc::testing
