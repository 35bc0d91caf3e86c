#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "support/frames.hpp"

// tests/transcripts/README.md has the format.
namespace ttyplc::testing {

struct Turn {
  std::string place;
  std::string trouble;  ///< what goes wrong with the hardware for this request
  std::string request;
  std::string reply;
  std::vector<std::string> journal_says;
};

struct Transcript {
  std::vector<std::string> devices;
  std::vector<Turn> turns;
};

/// Every transcript in a folder; one that names no format comes once for each framing.
std::vector<Transcript> read_transcripts(const std::string& folder);

enum class Feed : std::uint8_t { whole, byte_by_byte, two_at_once, with_real_timing };

void play(const Transcript& transcript, Feed feed);
void play_all(const std::string& folder, Feed feed);

}  // namespace ttyplc::testing
