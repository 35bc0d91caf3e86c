#include "sim/play/review/review.hpp"

#include <algorithm>
#include <utility>

#include "base/text.hpp"
#include "sim/engine/memory_map.hpp"
#include "sim/engine/tag_text.hpp"

namespace ttyplc {
namespace {

constexpr unsigned max_findings_of_a_kind = 20;
constexpr int requests_excused_by_fault = 3;
constexpr std::size_t unanswered_shown = 2;
constexpr unsigned writes_that_wear = 10;
constexpr std::size_t max_wearing_places = 1024;

Finding overlap() {
  return {.kind = FindingKind::overlap,
          .text = "the host sent a request while the reply to an earlier one was on its way",
          .cure =
              "send one request at a time. Read the whole reply, or wait for a time-out that "
              "is longer than the slowest reply. If several threads share the port, lock it"};
}

Finding torn(const DeviceSpec& device, const TornValues::Tear& tear, Instant time) {
  const Tag& tag = *tear.tag;
  const bool is_write = tear.frames.front().exchange.access.writes;
  return {.kind = is_write ? FindingKind::torn_write : FindingKind::torn_read,
          .port = tear.frames.front().port_name().label(),
          .text = fmt::format("the host {} the {} words of {} in separate requests. {}",
                              is_write ? "writes" : "reads", tag.extent().count / bits_per_word,
                              describe_place(device, tag.extent()),
                              is_write ? "The program can run between them, and see a value that "
                                         "is half old and half new"
                                       : "If the PLC changes it between them, the host gets a "
                                         "value that is half old and half new"),
          .cure = fmt::format("{} all of its words in one request", is_write ? "write" : "read"),
          .time = time,
          .frames = tear.frames};
}

Finding lost_update(const DeviceSpec& device, const SharedWords::Conflict& conflict) {
  std::vector<std::string> bits;
  for (unsigned bit = 0; bit < bits_per_word; ++bit) {
    if ((conflict.plc_bits & (1U << bit)) != 0) bits.push_back(std::to_string(bit));
  }
  return {.kind = FindingKind::lost_update,
          .text = fmt::format(
              "the host reads {} and writes it back, and the PLC changes {} {} of that word. A "
              "change between the read and the write is undone",
              describe_place(device, Extent::of(conflict.word)), bits.size() == 1 ? "bit" : "bits",
              listed(bits, "and")),
          .cure = "give the host a word of its own, or use a command that writes single bits"};
}

Finding flash_wear(const DeviceSpec& device, Extent extent) {
  return {.kind = FindingKind::flash_wear,
          .text = fmt::format("the host has written {} {} times. That memory wears out",
                              describe_place(device, extent), writes_that_wear),
          .cure =
              "write there only when a setting has changed. Keep values that change often in "
              "ordinary memory"};
}

Finding at(Finding finding, Instant time, std::string port, std::vector<Record> frames) {
  finding.time = time;
  finding.port = std::move(port);
  finding.frames = std::move(frames);
  return finding;
}

}  // namespace

Review::Review(const WorldSpec& world, JournalHistory& history)
    : world_(world), history_(history), lines_(world.line_count) {
  devices_.reserve(world.devices.size());
  for (const DeviceSpec& device : world.devices) {
    devices_.push_back({.first_port = ports_.size()});
    for (std::size_t i = 0; i < device.endpoints.size(); ++i)
      ports_.push_back({&device, {device, i}, TornValues(device), device.lines[i]});
  }
  history.read_with([this](const Record& record) { see(record); });
}

void Review::see(const Record& record) {
  if (record.topic) {
    see_note(record);
    return;
  }
  if (record.spec == nullptr) return;
  const auto device = static_cast<std::size_t>(record.spec - world_.devices.data());
  if (!record.exchange.is_from_host) {
    if (record.exchange.access.writes) devices_[device].shared_words.forget_values();
    return;
  }
  const std::size_t endpoint =
      record.is_main_port ? 0 : record.spec->find_endpoint(record.port).value_or(0);
  PortState& port = ports_[devices_[device].first_port + endpoint];
  port.accountant.see(record);
  see_on_line(record, lines_[port.line]);
  if (record.exchange.access.is_carried_out) see_access(record, device, port);
}

void Review::see_note(const Record& note) {
  const bool is_jump = note.topic == Topic::action && note.device.empty();  // a reset or a restore
  if (note.topic != Topic::fault && !is_jump) return;
  for (std::size_t i = 0; i < devices_.size(); ++i) {
    if (is_jump || world_.devices[i].name == note.device) devices_[i].shared_words.forget_values();
  }
}

void Review::see_on_line(const Record& frame, LineState& line) {
  const Exchange& exchange = frame.exchange;
  if (exchange.outcome == Outcome::noted || exchange.outcome == Outcome::sent) return;
  const std::uint64_t last_frame = std::exchange(line.last_frame, frame.number);
  line.has_served |= exchange.access.is_carried_out;
  if (!line.has_served && !exchange.is_faulted && ++line.unanswered <= unanswered_shown)
    line.first_unanswered.push_back(frame.detached());

  if (exchange.is_faulted || (exchange.is_overlapping && line.excused_requests > 0)) {
    line.excused_requests = requests_excused_by_fault;
  } else if (!exchange.is_overlapping) {
    line.excused_requests = std::max(line.excused_requests - 1, 0);
  } else if (const std::string port = frame.port_name().label();
             is_new(FindingKind::overlap, port)) {
    add(at(overlap(), frame.time, port, frames({last_frame, frame.number})));
  }
}

void Review::see_access(const Record& frame, std::size_t device, PortState& port) {
  const Access& access = frame.exchange.access;
  DeviceState& state = devices_[device];
  if (port.torn_values.has_any_to_watch()) {
    for (const TornValues::Tear& tear : port.torn_values.see(frame, port.carried_out)) {
      Finding finding = torn(*frame.spec, tear, frame.time);
      if (is_new(finding.kind, finding.port, tear.tag->extent().first)) add(std::move(finding));
    }
  }

  std::vector<const Record*> earlier;
  const std::size_t ring_size = port.recent_frames.size();
  for (std::size_t age = 1; access.writes && age <= std::min(port.carried_out, ring_size); ++age) {
    const std::uint64_t number = port.recent_frames.at((port.carried_out - age) % ring_size);
    if (const Record* record = history_.find_frame(number)) earlier.push_back(record);
  }
  port.recent_frames.at(port.carried_out++ % ring_size) = frame.number;
  state.shared_words.see(frame, earlier);
  if (access.restarts_cpu) state.shared_words.forget_values();
  if (state.shared_words.wants_samples()) report_conflicts(frame.time, device);
  if (access.writes && !access.touches.empty()) check_wear(frame, state);
}

void Review::check_wear(const Record& frame, DeviceState& device) {
  if (!std::exchange(device.has_mapped_wear, true)) {
    for (const MappedArea& area : map_areas(*frame.spec)) {
      if (area.wears_out) device.wearing_memory.push_back(area.extent());
    }
  }
  const Access& access = frame.exchange.access;
  const Extent extent = access.touches.back();
  const auto has_extent = [&](Extent area) { return area.overlaps(extent); };
  if (frame.exchange.is_faulted || std::ranges::none_of(device.wearing_memory, has_extent)) return;

  if (device.wearing_writes.size() == max_wearing_places) device.wearing_writes.clear();
  const auto place = std::pair(extent.first, extent.end());
  const std::string port = frame.port_name().label();
  if (++device.wearing_writes[place] == writes_that_wear &&
      is_new(FindingKind::flash_wear, port, extent.first))
    add(at(flash_wear(*frame.spec, extent), frame.time, port, {frame.detached()}));
}

void Review::report_conflicts(Instant time, std::size_t device) {
  SharedWords& shared_words = devices_[device].shared_words;
  while (auto conflict = shared_words.take_conflict()) {
    const std::string port = conflict->frames.back().port_name().label();
    if (is_new(FindingKind::lost_update, port, conflict->word.index))
      add(at(lost_update(world_.devices[device], *conflict), time, port, conflict->frames));
  }
  if (shared_words.wants_samples()) sampled_devices_.insert(device);
}

void Review::sample(World& world) {
  if (!wants_samples()) return;
  world.catch_up_all();
  for (const std::size_t index : std::exchange(sampled_devices_, {})) {
    const Device& device = world.devices()[index];
    // A write reaches the journal only when its reply starts.
    const bool is_serving = std::ranges::any_of(
        device.spec().lines, [&](std::size_t line) { return world.line(line).has_request(); });
    if (!is_serving && !device.is_restarting())
      devices_[index].shared_words.sample(device.memory());
    report_conflicts(world.now(), index);
  }
}

void Review::on_wrong_settings(Instant time, std::string port, std::string text) {
  if (!is_new(FindingKind::wrong_settings, port)) return;
  add({FindingKind::wrong_settings, std::move(port), std::move(text),
       "set the host's port as the PLC's is set. With --strict, wrong settings fail here too",
       time});
}

void Review::on_second_host(Instant time, std::string port, std::string text) {
  if (!is_new(FindingKind::two_hosts, port)) return;
  add({FindingKind::two_hosts, std::move(port), std::move(text),
       "let one process own the port, or give the other one a further port of the PLC", time});
}

std::vector<Finding> Review::findings_at_end(World& world) const {
  std::vector<Finding> found;
  for (const LineState& line : lines_) {
    if (line.has_served || line.unanswered == 0 || found.size() == max_findings_of_a_kind) continue;
    const Record& first = line.first_unanswered.front();
    found.push_back({FindingKind::never_answered, first.port_name().label(),
                     fmt::format("the host sent {}, and the PLC served none",
                                 counted(line.unanswered, "request")),
                     "read the reason beside each frame. Check the protocol, the format, the sum "
                     "check, the station and the serial settings",
                     world.now(), line.first_unanswered});
  }
  for (const PortState& port : ports_) {
    for (const TornValues::Tear& tear : port.torn_values.unfinished()) {
      if (found.size() < max_findings_of_a_kind)
        found.push_back(torn(*port.device, tear, world.now()));
    }
  }
  for (const Device& device : world.devices()) {
    if (device.unexpected_stop().empty()) continue;
    found.push_back({FindingKind::cpu_stopped, device.name(), device.unexpected_stop(),
                     "check what the host wrote before that, and what the program does with it",
                     world.now()});
  }
  return found;
}

void Review::conclude(World& world) {
  sample(world);
  for (Finding& finding : findings_at_end(world)) add(std::move(finding));
  has_concluded_ = true;
}

std::vector<Finding> Review::findings(World& world) const {
  std::vector<Finding> all = findings_;
  if (!has_concluded_) std::ranges::move(findings_at_end(world), std::back_inserter(all));
  return all;
}

std::vector<HostAccount> Review::accounts() const {
  std::vector<HostAccount> all;
  for (const PortState& port : ports_) {
    if (port.accountant.requests() > 0) all.push_back(port.accountant.account());
  }
  return all;
}

bool Review::is_new(FindingKind kind, const std::string& port, unsigned place) {
  if (counts_[kind] == max_findings_of_a_kind || !reported_.emplace(kind, port, place).second)
    return false;
  ++counts_[kind];
  return true;
}

std::vector<Record> Review::frames(std::initializer_list<std::uint64_t> numbers) const {
  std::vector<Record> found;
  for (const std::uint64_t number : numbers) {
    if (const Record* frame = history_.find_frame(number)) found.push_back(frame->detached());
  }
  return found;
}

void Review::add(Finding finding) {
  const Finding& added = findings_.emplace_back(std::move(finding));
  const std::string device = added.port.substr(0, added.port.find('.'));
  // The journal files it under the device, so the text must name a further port.
  history_.record_finding(added.time, device, to_string(added.kind),
                          device == added.port ? added.text : added.port + ": " + added.text);
}

}  // namespace ttyplc
