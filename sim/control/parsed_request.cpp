#include "sim/control/parsed_request.hpp"

#include "sim/play/json_reader.hpp"
#include "sim/play/stored.hpp"

namespace ttyplc::control {

std::size_t max_snapshot_mib(std::size_t devices) {
  // The scenario's text and the recording may have 5 MiB, and more with JSON's escapes. A PLC whose
  // memory and counts of reads and writes are all full takes less than half a MiB.
  constexpr std::size_t for_texts_mib = 32;
  return for_texts_mib + devices;
}

ParsedRequest::ParsedRequest(const io::Request& request, const std::string& scenario_yaml)
    : method(request.method), target(request.target) {
  // An action is checked and carried out while the ports wait. These limits keep that short, and
  // leave room for the most points that an action takes.
  constexpr JsonLimits action_limits{.values = 10'000, .text_bytes = 512U << 10U};
  if (method == "POST") action = parse_json(request.body, action_limits);
  if (method == "PUT") snapshot = open_snapshot(request.body, scenario_yaml);
}

}  // namespace ttyplc::control
