#include "sim/hunt/trial.hpp"

#include <algorithm>
#include <utility>

#include "base/text.hpp"
#include "sim/scenario/settings_reader.hpp"

namespace ttyplc::hunt {
namespace {

Injection changed_to(Injection fault, FaultKind kind, std::string_view name) {
  fault.name = fault.name.substr(0, fault.name.find('.') + 1).append(name);
  fault.kind = kind;
  for (const char* key : {"data", "by", "jitter"}) fault.keys.erase(key);
  return fault;
}

/// The same fault with nothing in it to believe. None if that is no fault at all.
std::optional<Injection> harmless(const Injection& fault) {
  if (fault.kind == FaultKind::corrupt)
    return changed_to(fault, FaultKind::bad_checksum, "bad-checksum");
  if (fault.kind == FaultKind::wrong_station) return changed_to(fault, fault.kind, "wrong-station");
  if (fault.kind == FaultKind::duplicate) return std::nullopt;
  if (fault.effect() == Effect::stale_data)
    return changed_to(fault, FaultKind::drop_reply, "drop-reply");
  return fault;
}

Injection injection_from(const Node& event, const Entry& inject, Devices devices) {
  const Entry* named = find_named(inject.value->entries, "fault");
  const Qualified name = qualify(devices, (named == nullptr ? inject : *named).value->text).value();
  const KnownFault known = find_fault(devices[name.device], name.name).value();
  Injection fault{name.device, devices[name.device].name + '.' + std::string(known.name),
                  known.kind};
  Problems none;
  for (const Entry& key : inject.value->entries) {
    if (&key != named) fault.keys[lower(key.name)] = read_joined(key, none).value_or("");
  }
  for (const Entry& key : event.entries) {
    if (&key != &inject) fault.trigger.push_back(key);
  }
  return fault;
}

}  // namespace

std::string Injection::describe() const {
  std::string text = fault_name();
  for (const auto& [key, value] : keys) text += fmt::format(" {}={}", key, printable(trim(value)));
  return text;
}

Effect Injection::effect() const {
  switch (kind) {
    case FaultKind::split: return Effect::healthy;
    case FaultKind::delay: return keys.contains("count") ? Effect::stale_data : Effect::healthy;
    case FaultKind::duplicate: return Effect::stale_data;
    case FaultKind::corrupt: return Effect::wrong_data;
    case FaultKind::wrong_station:
      return keys.contains("data") ? Effect::wrong_data : Effect::no_data;
    default: return is_line_fault(kind) ? Effect::no_data : Effect::plc_fault;
  }
}

Duration Injection::length() const {
  for (const char* key : {"by", "gap", "for"}) {
    if (const auto found = keys.find(key); found != keys.end())
      return parse_duration(found->second).value_or(Duration{});
  }
  return {};
}

std::vector<NodePtr> Trial::events() const {
  std::vector<NodePtr> all = setup;
  for (const Injection& fault : faults) {
    std::vector<Entry> keys{scalar_entry("fault", fault.name)};
    for (const auto& [key, value] : fault.keys) keys.push_back(scalar_entry(key, value));
    std::vector<Entry> event = fault.trigger;
    event.push_back(map_entry("inject", std::move(keys)));
    all.push_back(map_entry("", std::move(event)).value);
  }
  return all;
}

bool Trial::has(Effect effect) const {
  return std::ranges::count(faults, effect, &Injection::effect) > 0;
}

bool Trial::has(FaultKind kind) const {
  return std::ranges::count(faults, kind, &Injection::kind) > 0;
}

bool Trial::is_healthy() const {
  return std::ranges::count(faults, Effect::healthy, &Injection::effect) == std::ssize(faults);
}

std::string Trial::fault_names() const {
  std::vector<std::string> names(faults.size());
  std::ranges::transform(faults, names.begin(), &Injection::fault_name);
  return listed(names, "and");
}

std::vector<Trial> Trial::data_controls() const {
  const Trial no_faults{.setup = setup};
  if (!has(Effect::wrong_data) && !has(Effect::stale_data)) return {no_faults};
  Trial control = no_faults;
  for (const Injection& fault : faults) {
    if (auto other = harmless(fault)) control.faults.push_back(std::move(*other));
  }
  // A host may rightly use a late reply, which the first control never gives it.
  if (has(Effect::stale_data) && !control.faults.empty()) return {control, no_faults};
  return {control};
}

Trial trial_from(const std::vector<Entry>& events, Devices devices) {
  Trial trial;
  for (const Entry& event : events) {
    if (const Entry* inject = find_named(event.value->entries, "inject")) {
      trial.faults.push_back(injection_from(*event.value, *inject, devices));
    } else {
      trial.setup.push_back(event.value);
    }
  }
  return trial;
}

}  // namespace ttyplc::hunt
