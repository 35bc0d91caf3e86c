#include "devices/melsec/protocols/service.hpp"

#include <algorithm>

#include "devices/melsec/protocols/places.hpp"

namespace ttyplc::melsec {

const std::vector<Span>& Service::spans_of(const Request& request) const {
  if (request.command->shape != Shape::bare) return request.spans;
  const auto list = unit_.monitor_lists.find(request.command->space);
  return list == unit_.monitor_lists.end() ? request.spans : list->second;
}

ServiceTime Service::time_for(const Request& request) const {
  if (request.command->service == Duration{}) return {.wait = request.wait};
  const bool takes_two = request.command->space == Space::file_registers ||
                         std::ranges::any_of(spans_of(request), [this](const Span& span) {
                           return is_in_file_registers(span, rack_.cpu.profile());
                         });
  const int scans = takes_two ? 2 : 1;
  // A stopped CPU has no scan to finish first.
  return {.scans = rack_.cpu.mode() == Mode::stop ? 0 : scans,
          .service = scans * request.command->service,
          .wait = request.wait};
}

RequestSummary Service::summarize(const Request& request) const {
  const Command* command = request.command;
  if (command == nullptr) return {};
  RequestSummary summary{
      .command = command->name,
      .writes = command->shape == Shape::write || command->shape == Shape::scattered};
  if (command->shape == Shape::list) return summary;  // registering a list reads nothing yet
  for (const Span& span : spans_of(request)) {
    if (const auto extent = span.extent()) summary.touches.push_back(*extent);
  }
  return summary;
}

std::optional<Refusal> Service::check_mode(const Request& request) const {
  const Command* command = request.command;
  const Mode mode = rack_.cpu.mode();
  if (command == nullptr || command->allowed == Allowed::always || mode == Mode::stop)
    return std::nullopt;

  const bool writes_set_values = !request.spans.empty() && is_set_values(request.spans.front());
  if (command->allowed == Allowed::in_stop && !writes_set_values) {
    return Refusal{Nak::in_run,
                   fmt::format("{} needs the CPU in STOP, and it is in {}: send RS first",
                               command->name, to_string(mode))};
  }
  if (allows_write_in_run_) return std::nullopt;
  return Refusal{Nak::in_run,
                 fmt::format("the CPU is in {} and the write-during-RUN switch is off: send RS "
                             "first, or set write_in_run",
                             to_string(mode))};
}

}  // namespace ttyplc::melsec
