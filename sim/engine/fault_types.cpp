#include "sim/engine/fault_types.hpp"

#include "base/text.hpp"

namespace ttyplc {
namespace {

using P = Parameter;

constexpr bool required = true;
constexpr int max_requests = 1'000'000'000;

Result<void> check_hex_digits(std::string_view text) {
  const bool are_hex = upper(trim(text)).find_first_not_of("0123456789ABCDEF") == std::string::npos;
  if (are_hex && !trim(text).empty()) return {};
  return failure("data takes hex digits, as in 4537, and not {}", quote(text));
}

Parameter data_parameter() {
  return {"data", "", P::Text{"hex digits", check_hex_digits},
          "replaces the reply's data, repeated to its length"};
}

struct Row {
  FaultKind kind;
  FaultType type;
};

const std::vector<Row>& common_faults() {
  using enum FaultKind;
  // clang-format off
  static const std::vector<Row> rows{
    {drop_request,  {"drop-request", "silence; the command did not run"}},
    {drop_reply,    {"drop-reply", "silence; the command did run"}},
    {delay,         {"delay", "a late reply, which later ones queue behind",
                     {{"by", "1s", P::Time{0s, 24h}, "how late"},
                      {"jitter", "0s", P::Time{0s, 24h}, "up to this much later still"}}}},
    {split,         {"split", "a reply in pieces",
                     {{"size", "4", P::Integer{1, 1000}, "the bytes in each"},
                      {"gap", "50ms", P::Time{0s, 1h}, "the pause after each"}}}},
    {bad_checksum,  {"bad-checksum", "a reply with a wrong sum or FCS"}},
    {corrupt,       {"corrupt", "a reply with other data under the sum or FCS of the true data",
                     {data_parameter()}}},
    {truncate,      {"truncate", "a reply that stops short",
                     {{"size", "", P::Integer{1, 1000}, "the bytes that arrive; half by default"}}}},
    {garbage,       {"garbage", "stray characters before the reply",
                     {{"size", "3", P::Integer{1, 1000}, "how many"}}}},
    {duplicate,     {"duplicate", "the reply twice"}},
    {wrong_station, {"wrong-station", "a sound reply with the next station's number",
                     {data_parameter()}}},
    {error_reply,   {"error-reply", "a NAK or an end code; the command did not run",
                     {{"code", "", P::Text{"two hex digits"}, "as the wire has it", required}}}},
    {noise,         {"noise", "bit errors both ways, and the unit's own reaction to them",
                     {{"rate", "0.01", P::Number{0, 1, ""}, "the chance for each character"}}}},
    {echo,          {"echo", "its own bytes, as from a two-wire RS-485 adapter"}},
    {turnaround,    {"turnaround", "an adapter that is deaf after sending, and loses the reply's start",
                     {{"time", "10ms", P::Time{0s, 10s}, "how long it is deaf"}}}},
    {unplug,        {"unplug", "nothing passes"}},
    {hang_up,       {"hang-up", "the port itself vanishes, and comes back under the same name"}},

    {power_loss,    {"power-loss", "silent, outputs off; it restarts with only its retained memory"}},
    {battery_low,   {"battery-low", "the flags and the lamp; a power loss now takes retained memory too"}},
    {cpu_error,     {"cpu-error", "a fatal error: program stopped, outputs off; the link still answers"}},
    {mode_change,   {"mode-change", "somebody turns the key, and turns it back when this ends",
                     {{"to", "", P::Text{"one of the model's modes"}, "where to", required}}}},
    {slow_scan,     {"slow-scan", "slower logic and replies, up to the watchdog",
                     {{"scan", "100ms", P::Time{100us, 100s}, "how long a scan takes"}}}},
    {stuck,         {"stuck", "a sensor or an output is stuck",
                     {{"point", "", P::Text{"an input or output bit"}, "which one", required},
                      {"value", "on", P::Flag{}, "on or off"}}}},
  };
  // clang-format on
  return rows;
}

}  // namespace

const Parameter& lifetime_parameter() {
  static const Parameter lifetime{"for", "", P::Time{1ms, 10000h},
                                  "how long it lasts; by default, until it is cleared"};
  return lifetime;
}

const Parameters& selector_parameters() {
  static const Parameters selectors{
      {"command", "", P::Text{"a command's letters, or several with commas"},
       "only requests with this command"},
      {"touches", "", P::Text{"an address or a tag"}, "only requests that read or write this"},
      {"skip", "", P::Integer{0, max_requests}, "lets so many of those pass first"},
      {"count", "", P::Integer{1, max_requests}, "ends after firing so often"},
      {"chance", "", P::Number{0, 1, ""}, "the chance that it picks each one"},
  };
  return selectors;
}

const Parameters& line_fault_parameters() {
  static const Parameters all = [] {
    Parameters parameters = selector_parameters();
    parameters.push_back({"port", "", P::Text{"the name of one of the PLC's ports"},
                          "only this port; by default, all of the PLC's ports"});
    return parameters;
  }();
  return all;
}

Parameters KnownFault::parameters() const {
  Parameters all = type->parameters;
  all.push_back(lifetime_parameter());
  if (is_line_fault(kind))
    all.insert(all.end(), line_fault_parameters().begin(), line_fault_parameters().end());
  return all;
}

std::vector<KnownFault> known_faults(const MachineType* machine) {
  std::vector<KnownFault> known;
  for (const Row& row : common_faults()) known.push_back({row.type.name, row.kind, &row.type});
  if (machine == nullptr) return known;
  for (const FaultType& type : machine->faults)
    known.push_back({type.name, FaultKind::machine, &type});
  return known;
}

}  // namespace ttyplc
