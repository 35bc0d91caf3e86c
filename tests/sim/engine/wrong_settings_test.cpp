#include <algorithm>
#include <utility>

#include "base/notation.hpp"
#include "base/text.hpp"
#include "support/frames.hpp"
#include "support/rig.hpp"
#include "support/test.hpp"

namespace ttyplc::testing {
namespace {

std::string journal_after(Rig& rig, std::string_view bytes) {
  rig.send(bytes);
  rig.wait(500ms);
  rig.world.line(0).host_leaves();
  return std::exchange(rig.journal, {});
}

bool has_words(const std::string& text, std::string_view words) {
  return text.find(words) != std::string::npos;
}

std::string described(const Framing& host) {
  return fmt::format("seems to be set to MELSEC format {}, sum check {}, station {}", host.format,
                     host.sum_check ? "on" : "off", host.station);
}

/// A unit in format 1 finds the end of a request by its length, so it takes one in format 4 too.
/// The same goes for a sum that it does not expect. It then names only the bytes that are left
/// over.
void check_names_leftovers(const std::string& journal, const Framing& host, const Framing& plc) {
  CHECK(has_words(journal, "is the host set to format 4") == (host.format != plc.format));
  CHECK(has_words(journal, "this looks like a sum") == (host.sum_check != plc.sum_check));
}

void check_names_difference(const std::string& journal, const Framing& host, const Framing& plc) {
  INFO(host.keys(), " at ", plc.keys(), ":\n", journal);
  const bool fits_format = host.format == plc.format || (host.format == 4 && plc.format == 1);
  const bool fits_sum = host.sum_check == plc.sum_check || (host.sum_check && plc.format != 4);
  if (fits_format && fits_sum) {
    check_names_leftovers(journal, host, plc);
    CHECK(!has_words(journal, "seems"));
  } else {
    CHECK_SAYS(journal, described(host));
  }
  CHECK(!has_words(journal, "station FF"));
  CHECK(has_words(journal, "This line has only station 00") == (host.station != "00"));
}

TEST_CASE("wrong settings: every pair of formats, sum checks and stations names the difference") {
  for (const Framing& plc : Framing::all()) {
    Rig rig({plc.keys() + ", scan: 100ms"});
    for (Framing host : Framing::all()) {
      for (const char* station : {"00", "1A"}) {
        host.station = station;
        for (const char* text : {"WR0D010002", "WWAD0000010007"})
          check_names_difference(journal_after(rig, host.request(text)), host, plc);
      }
    }
  }
}

TEST_CASE("wrong settings: every pair of protocols names the host's") {
  struct Party {
    std::string name;
    std::string keys;  ///< of a PLC that speaks it, if there is one
    std::string request;
  };
  std::vector<Party> parties{
      {"Host Link, node 00", "model: cpm2ah", sealed("@00RD00000001")},
      {"the sequencer's line protocol", "model: sequencer", "STATE\r"},
      {"MELSEC bidirectional mode", "format: bidirectional", bytes_of("<ENQ><01><00>OK<9B><00>")},
      {"no-protocol mode", "format: no-protocol", ""},
      {"Modbus RTU", "", bytes_of("<01><03><00><00><00><01><84><0A>")},
      {"Modbus ASCII", "", ":010300000001FB\r\n"},
      {"the protocol of a MELSEC programming port", "", bytes_of("<STX>0100002<ETX>56")}};
  for (const Framing& framing : Framing::all())
    parties.push_back({"MELSEC format", framing.keys(), framing.request("WR0D010002")});

  for (const Party& plc : parties) {
    if (plc.keys.empty()) continue;
    Rig rig({plc.keys});
    for (const Party& host : parties) {
      // A program in no-protocol mode may well speak Modbus.
      const bool may_be_meant =
          plc.request.empty() && (host.keys.empty() || host.request == "STATE\r");
      if (host.name == plc.name || host.request.empty() || may_be_meant) continue;
      const std::string journal = journal_after(rig, host.request);
      INFO(host.name, " at ", plc.keys);
      CHECK_SAYS(journal, "The host seems to be set to " + host.name);
      CHECK_SAYS(journal,
                 "and this port to " + (plc.name == "MELSEC format" ? "MELSEC" : plc.name));
    }
  }
}

TEST_CASE("wrong settings: a mistake in the right format is not blamed on the settings") {
  for (const Framing& framing : Framing::all()) {
    Rig rig({framing.keys()});
    std::string wrong_sum = framing.request("WR0D010002");
    wrong_sum[wrong_sum.find("D01") + 1] = '1';
    for (const std::string& request :
         {wrong_sum, framing.request("ZZ0D010002"), framing.request("WR0D999902"),
          framing.request("WR0D0100FF"), framing.request("WR0D010002").substr(0, 12)}) {
      const std::string journal = journal_after(rig, request);
      CHECK_MESSAGE(!has_words(journal, "seem"), journal);
    }
  }
}

TEST_CASE("wrong settings: a field that is left out is named, in every format") {
  for (const Framing& framing : Framing::all()) {
    Rig rig({framing.keys()});
    const std::string request = framing.request("WR0D010002");
    const std::size_t command = request.find("WR");
    const auto without = [&](std::size_t at, std::size_t size) {
      return journal_after(rig, std::string(request).erase(at, size));
    };
    INFO(framing.keys());
    CHECK_SAYS(without(command - 2, 2), "The PC number seems to be missing");
    CHECK_SAYS(without(command + 2, 1), "The message wait seems to be missing");
    if (framing.format == 2) continue;  // without its station, that is a request in format 1
    CHECK_SAYS(without(command - 4, 2), "The station seems to be missing");
    CHECK_SAYS(without(command - 4, 4), "The station and the PC number seem to be missing");
  }
}

TEST_CASE("wrong settings: a request for a missing station is told which ones are there") {
  Rig melsec({"", "station: 1", "station: 31"});
  CHECK_SAYS(journal_after(melsec, Framing{.station = "31"}.request("PC0")),
             "station 31 is not on this line. This line has only stations 00, 01 and 1F");
  Rig omron({"model: cpm2ah, station: 3", "model: cpm2ah, station: 31"});
  CHECK_SAYS(journal_after(omron, sealed("@00MM")), "This line has only nodes 03 and 31");
  Rig mixed({"", "station: 1, format: 1"});
  CHECK_SAYS(
      journal_after(mixed, Framing{.station = "02"}.request("PC0")),
      "station 01 (MELSEC format 1, sum check on) and station 00 (MELSEC format 4, sum check on)");
}

TEST_CASE("stations in different formats on one line do not blame each other's frames") {
  for (const Timing timing : {Timing::instant, Timing::real}) {
    for (Framing first : Framing::all()) {
      for (Framing second : Framing::all()) {
        // Neither is a block number of format 2, which another format would take for its station.
        first.station = "11";
        second.station = "12";
        Rig rig({first.keys() + ", scan: 20ms, station: 17",
                 second.keys() + ", scan: 20ms, station: 18"},
                timing);
        for (const Framing& host : {first, second, second, first}) {
          rig.send(host.request("WR0D000001"));
          rig.wait(60ms);
          CHECK(rig.received() == host.data("0000"));
          rig.send(host.ack());
        }
        rig.wait(300ms);
        INFO(first.keys(), " and ", second.keys(), ":\n", rig.journal);
        CHECK(std::ranges::count(rig.journal, '\n') == 8);
      }
    }
  }
}

TEST_CASE("on a line of different formats, the station that a host means explains its mistake") {
  Rig rig({"format: 1", "format: 3, station: 1"});
  const Framing host{.format = 1, .station = "01"};
  const std::string journal = journal_after(rig, host.request("PC0"));
  CHECK(std::ranges::count(journal, '\n') == 1);
  CHECK_SAYS(journal, "plc1");
  CHECK_SAYS(journal, described(host) + ", and this port to MELSEC format 3");
}

}  // namespace
}  // namespace ttyplc::testing
