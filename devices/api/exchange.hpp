#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "base/archive.hpp"
#include "base/time.hpp"
#include "devices/api/access.hpp"
#include "devices/api/memory.hpp"

namespace ttyplc {

enum class Outcome : std::uint8_t {
  served,   ///< carried out, and answered if the protocol has a reply for it
  refused,  ///< answered with an error code
  silent,   ///< not answered, so the host is probably still waiting
  noted,    ///< not a request: an acknowledgement or a reset
  sent,     ///< not a request: the PLC sent it unsolicited
};

/// A request and its reply, as bytes and in words.
struct Exchange {
  Outcome outcome = Outcome::silent;
  std::string request;
  std::string meaning;
  std::string reply;
  std::string result;  ///< the reply's meaning, or the reason for a refusal or a silence
  Access access;       ///< filled in by the engine

  // These are set only for the journal.
  Duration latency{};           ///< from the request's end to the reply's start
  bool is_from_host = true;     ///< false for a scenario's `send`
  bool is_faulted = false;      ///< a fault has lost, damaged or slowed it
  bool is_overlapping = false;  ///< it began while an earlier reply was still on its way

  void serialize(Archive& archive) {
    archive("outcome", outcome, Outcome::served, Outcome::sent);
    archive("request", request);
    archive("meaning", meaning);
    archive("reply", reply);
    archive("result", result);
    if (!archive.lacks("access/command")) archive("access", access);
  }
};

/// What a request will do. Faults choose their requests by it, and reads() and writes() count it.
struct RequestSummary {
  std::string_view command;  ///< empty if the request has no known command
  std::vector<Extent> touches;
  bool writes = false;
  bool is_answered = true;  ///< false if the PLC's program answers, and not the protocol
};

/// How long a PLC needs before it can start a reply.
struct ServiceTime {
  int scans = 0;       ///< the request is carried out when this many scans have ended
  Duration service{};  ///< the CPU's time after that
  Duration wait{};     ///< the shortest time from request to reply; it overlaps the other two

  void serialize(Archive& archive) {
    archive("scans", scans, 0, 100);
    archive("service", service);
    archive("wait", wait);
  }
};

}  // namespace ttyplc
