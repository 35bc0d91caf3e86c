#include "sim/hunt/wording.hpp"

#include <algorithm>
#include <chrono>
#include <set>

#include "base/text.hpp"
#include "base/utf8.hpp"
#include "sim/engine/tag_text.hpp"

namespace ttyplc::hunt {
namespace {

/// A command's bit says more than the first address does.
Extent main_part_of(const Access& access, const DeviceSpec& device) {
  const Extent first = access.touches.front();
  for (const Tag* tag : access.writes ? device.tags_in(first) : std::vector<const Tag*>{}) {
    const AccessedWord* word = access.find(tag->address.word);
    if (tag->type == TagType::bit && word != nullptr &&
        ((word->value >> tag->address.bit.value_or(0)) & 1) != 0)
      return tag->extent();
  }
  for (const Tag* tag : device.tags_in(first)) {
    const bool is_words = first.count >= bits_per_word;
    if (tag->extent().first == first.first && is_words == (tag->type != TagType::bit))
      return tag->extent();
  }
  return {first.first, first.count < bits_per_word ? 1 : bits_per_word};
}

std::string describe_fault(const Injection& fault, const std::string& request,
                           const HuntSpec& spec) {
  const std::string reply = "the reply to " + request;
  // In real time, which is what the host's time-outs measure.
  const std::string length =
      format_duration(std::chrono::round<std::chrono::milliseconds>(spec.in_real(fault.length())));
  const auto key = [&](const char* name) {
    return fault.keys.contains(name) ? fault.keys.at(name) : "";
  };
  switch (fault.kind) {
    case FaultKind::drop_request: return request + " is lost on the line";
    case FaultKind::drop_reply: return reply + " is lost";
    case FaultKind::error_reply:
      return fmt::format("the PLC refuses {} with error code {}", request, key("code"));
    case FaultKind::wrong_station: return reply + " comes from another station";
    case FaultKind::corrupt: return reply + " has wrong data and a wrong checksum";
    case FaultKind::bad_checksum: return reply + " has a wrong checksum";
    case FaultKind::truncate: return reply + " stops short";
    case FaultKind::duplicate: return reply + " comes twice";
    case FaultKind::garbage: return "stray characters come before " + reply;
    case FaultKind::noise: return "noise damages " + request;
    case FaultKind::echo: return "the adapter echoes " + request;
    case FaultKind::turnaround: return "the adapter loses the start of " + reply;
    case FaultKind::delay: return fmt::format("{} comes {} late", reply, length);
    case FaultKind::split: return fmt::format("{} comes in pieces, {} apart", reply, length);
    case FaultKind::unplug: return fmt::format("the cable is out for {} at {}", length, request);
    case FaultKind::hang_up: return fmt::format("the port vanishes for {} at {}", length, request);
    case FaultKind::power_loss:
      return fmt::format("the PLC loses power for {} at {}", length, request);
    case FaultKind::mode_change:
      return fmt::format("the PLC is in {} for {} at {}", upper(key("to")), length, request);
    default: return fmt::format("the PLC has the fault {} at {}", fault.fault_name(), request);
  }
}

}  // namespace

std::string describe_request(const LoggedFrame& frame, const Baseline& baseline) {
  if (frame.exchange.outcome == Outcome::sent) return "the PLC's message";
  const Access* access = &frame.access();
  if (access->command.empty()) return "your request";
  if (access->touches.empty()) return fmt::format("your {} request", access->command);
  // Only a request that is carried out has its values in the log.
  for (const LoggedFrame& twin : baseline.runs()[0].frames) {
    if (access->words.empty() && twin.exchange.request == frame.exchange.request)
      access = &twin.access();
  }
  const DeviceSpec& device = baseline.world().devices[frame.port.device];
  return fmt::format("your {} of {}", access->writes ? "write" : "read",
                     describe_place(device, main_part_of(*access, device)));
}

std::string shortened(std::string_view line) {
  constexpr std::size_t max_bytes = 160;
  line = trim(line);
  return line.size() <= max_bytes ? std::string(line) : concat({utf8_prefix(line, max_bytes), "…"});
}

Finding to_finding(const Symptom& symptom, const Trial& trial, const TrialLog& log,
                   const Knowledge& knowledge) {
  const Baseline& baseline = knowledge.baseline;
  Finding finding{.kind = symptom.kind, .cure = symptom.cure, .details = symptom.details};
  std::set<std::size_t> frames(symptom.frames.begin(), symptom.frames.end());
  std::vector<std::string> faults;
  for (const Firing& firing : log.firings) {
    const bool hits_message = firing.frame < log.frames.size() &&
                              log.frames[firing.frame].exchange.outcome == Outcome::sent;
    const std::size_t hit = hits_message ? firing.frame : log.next_request(firing.frame);
    frames.insert(hit);
    faults.push_back(describe_fault(
        trial.faults[firing.fault],
        hit < log.frames.size() ? describe_request(log.frames[hit], baseline) : "a request",
        knowledge.spec));
  }
  finding.text = fmt::format("when {}, {}", join(faults, ", and "), symptom.behaviour);
  for (const std::size_t index : frames) {
    if (index < log.frames.size())
      finding.frames.push_back(log.frames[index].to_record(baseline.world()));
  }
  if (!finding.frames.empty()) finding.time = finding.frames.front().time;
  return finding;
}

}  // namespace ttyplc::hunt
