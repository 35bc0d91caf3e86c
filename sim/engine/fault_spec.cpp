#include "sim/engine/fault_spec.hpp"

#include <algorithm>

#include "base/text.hpp"

namespace ttyplc {
namespace {

/// The words that the protocols of all of a device's ports have for something.
std::vector<std::string> words_of_protocols(const DeviceSpec& device,
                                            std::vector<std::string> (Protocol::*list)() const) {
  std::vector<std::string> words;
  for (const EndpointConfig& endpoint : device.endpoints) {
    for (const std::string& word : (endpoint.protocol().*list)()) {
      if (std::ranges::count(words, word) == 0) words.push_back(word);
    }
  }
  return words;
}

Result<void> resolve_commands(const DeviceSpec& device, std::string_view text, FaultSpec& fault) {
  const std::vector<std::string> known = words_of_protocols(device, &Protocol::command_names);
  for (const std::string_view name : split(text, ',')) {
    if (std::ranges::count(known, upper(name)) == 0) {
      return failure("the {} has no command {}. It has {}", device.model->name, quote(name),
                     join(known, ", "));
    }
    fault.commands.push_back(upper(name));
  }
  return {};
}

Result<void> check_code(const DeviceSpec& device, std::string_view text) {
  const std::vector<std::string> known = words_of_protocols(device, &Protocol::error_codes);
  if (std::ranges::count(known, upper(text)) > 0) return {};
  return failure("the {} has no error code {}. Write {}", device.model->name, quote(text),
                 one_of(known));
}

Result<void> check_mode(const DeviceSpec& device, std::string_view text) {
  const Parameter& mode = *find_named(device.model->parameters, "mode");
  return Settings().set(mode, text);
}

Result<void> check_terminal(const DeviceSpec& device, const Tag& tag) {
  const bool is_terminal =
      tag.extent().overlaps(device.model->inputs) || tag.extent().overlaps(device.model->outputs);
  if (is_terminal && tag.type == TagType::bit) return {};
  return failure("{} is not an input or output bit, so it cannot stick. To hold it, use force:",
                 tag.name);
}

/// Some values make sense only on a particular device.
Result<void> resolve(const DeviceSpec& device, std::string_view key, std::string_view text,
                     FaultSpec& fault) {
  if (key == "command") return resolve_commands(device, text, fault);
  if (key == "port" && is_line_fault(fault.kind))
    return device.find_endpoint(text).map([&](std::size_t index) { fault.endpoint = index; });
  if (key == "code") return check_code(device, text);
  if (key == "to") return check_mode(device, text);
  if (key != "touches" && key != "point") return {};
  return device.find_tag(device.without_own_name(text)).and_then([&](const Tag& tag) {
    fault.point = tag.extent();
    return key == "point" ? check_terminal(device, tag) : Result<void>{};
  });
}

}  // namespace

bool FaultSpec::picks_requests() const {
  return std::ranges::any_of(selector_parameters(), [&](const Parameter& selector) {
    return settings.has(selector.name);
  });
}

std::string FaultSpec::describe() const {
  std::string text(type->name);
  for (const auto& [key, value] : given) text += fmt::format(" {}={}", key, printable(trim(value)));
  return text;
}

Result<KnownFault> find_fault(const DeviceSpec& device, std::string_view name) {
  const std::vector<KnownFault> known = known_faults(device.machine);
  if (const KnownFault* fault = find_named(known, trim(name))) return *fault;
  return failure("no fault called {} on {}.{} `ttyplc list faults` shows them all", quote(name),
                 device.name, suggestion(name, names_of(known)));
}

tl::expected<FaultSpec, std::vector<FaultProblem>> prepare_fault(const DeviceSpec& device,
                                                                 std::string_view name,
                                                                 FaultSpec::Given given) {
  const auto known = find_fault(device, name);
  if (!known) return tl::unexpected(std::vector<FaultProblem>{{"", known.error()}});
  const Parameters parameters = known->parameters();
  FaultSpec fault{{known->type, Settings(parameters)}, known->kind, std::move(given)};

  std::vector<FaultProblem> problems;
  for (const auto& [key, text] : fault.given) {
    const Parameter* parameter = find_named(parameters, key);
    if (parameter == nullptr) {
      problems.push_back({key, fmt::format("no key called {} in {}.{} It takes {}", quote(key),
                                           known->name, suggestion(key, names_of(parameters)),
                                           join(names_of(parameters), ", "))});
      continue;
    }
    auto done = fault.settings.set(*parameter, text);
    if (done) done = resolve(device, key, trim(text), fault);
    if (!done) problems.push_back({key, done.error()});
  }
  for (const Parameter& parameter : parameters) {
    if (!parameter.is_required || fault.given.contains(std::string(parameter.name))) continue;
    problems.push_back({"", fmt::format("{} needs {}: {}", known->name, quote(parameter.name),
                                        parameter.range())});
  }
  if (!problems.empty()) return tl::unexpected(std::move(problems));
  return fault;
}

}  // namespace ttyplc
