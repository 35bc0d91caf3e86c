#include "gui/client/session.hpp"

#include <algorithm>

#include "base/text.hpp"

namespace ttyplc::gui {
namespace {

using namespace std::chrono_literals;
using io::percent_encoded;

constexpr auto poll_interval_moving = 40ms;
constexpr auto poll_interval_idle = 200ms;
constexpr auto stall_timeout = 2s;
// If a host is too fast to follow, polling more often would only slow the host down.
constexpr auto poll_interval_overloaded = 1s;
constexpr double max_entries_a_second = 9000;
constexpr std::size_t max_trends = 24;

std::string error_in(const io::Response& response) {
  return decode<Values>(response.body)
      .value_or(Values{})["error"]
      .text.value_or("the server at that address is not a ttyplc simulator");
}

}  // namespace

Session::Session(const SocketAddress& address, std::string token, const std::string& device,
                 std::function<void()> wake)
    : address_(address),
      poll_began_(WallClock::now()),
      connection_(address, std::move(token), std::move(wake)) {
  try_fetch("/v1/scenario", [this, device](const Result<std::string>& body) {
    const auto scenario = body.and_then(decode<ScenarioText>);
    if (!scenario) {
      fatal_error_ = scenario.error();
      return;
    }
    latest_.scenario = *scenario;
    fetch<Status>("/v1/status", [this, device](Status status) {
      latest_.status = std::move(status);
      const std::vector<std::string> names = names_of(latest_.status.devices);
      const auto place =
          place_among(names, device.empty() && !names.empty() ? names.front() : device, "device");
      if (place) {
        choose_device(names[*place]);
      } else {
        fatal_error_ = place.error();
      }
    });
  });
}

void Session::tick() {
  connection_.deliver();
  was_disconnected_ = !disconnect_reason().empty();
  if (!connection_.is_idle()) return;
  if (std::exchange(is_polling_, false)) ++polls_;
  if (WallClock::now() >= next_tick()) begin_poll();
}

WallTime Session::next_tick() const {
  if (!connection_.is_idle() || latest_.device.name.empty() || !disconnect_reason().empty())
    return WallTime::max();
  if (has_acted_) return poll_began_;
  if (is_overloaded_) return poll_began_ + poll_interval_overloaded;
  return poll_began_ + (is_moving_ ? poll_interval_moving : poll_interval_idle);
}

bool Session::is_stalled() const {
  return !connection_.is_idle() && connection_.time_waited() > stall_timeout;
}

void Session::begin_poll() {
  is_polling_ = true;
  poll_began_ = WallClock::now();
  // An action takes effect one scan later, so poll again soon.
  is_moving_ = std::exchange(has_acted_, false);
  fetch<Status>("/v1/status", [this](Status status) { take_status(std::move(status)); });
  fetch<DeviceState>("/v1/state?device=" + percent_encoded(latest_.device.name),
                     [this, device = latest_.device.name](DeviceState state) {
                       if (device == latest_.device.name) take_state(std::move(state));
                     });
  if (latest_.scenario.has_drill) {
    fetch<DrillState>(is_trainee_ ? "/v1/drill" : "/v1/drill?view=instructor",
                      [this](DrillState drill) { latest_.drill = std::move(drill); });
  }
  if (is_trainee_) return;
  fetch<JournalPage>(fmt::format("/v1/journal?since={}", traffic_.last_number()),
                     [this](JournalPage page) { take_journal(std::move(page)); });
  sample_trends();
}

void Session::take_status(Status status) {
  if (status.jumps != latest_.status.jumps) {
    for (Trend& trend : trends_) trend.samples.clear();
  }
  latest_.status = std::move(status);
}

void Session::take_state(DeviceState state) {
  is_moving_ |= state.machine != latest_.state.machine;
  latest_.state = std::move(state);
}

void Session::take_journal(JournalPage page) {
  for (JournalPage::Entry& entry : page.entries) {
    const Status::Device* device = find_named(latest_.status.devices, entry.device);
    if (device == nullptr || !device->has_several_ports()) entry.port.clear();
    // A warning that follows an action is probably about it, such as why a start was refused.
    if (entry.kind == "warning" && WallClock::now() - acted_at_ < 1s) notify({entry.meaning, true});
  }
  const std::chrono::duration<double> interval =
      poll_began_ - std::exchange(journal_asked_at_, poll_began_);
  is_overloaded_ = page.missed > 0 && static_cast<double>(page.last - traffic_.last_number()) >
                                          max_entries_a_second * interval.count();
  traffic_.add(std::move(page));
}

void Session::sample_trends() {
  if (trends_.empty()) return;
  std::vector<std::string> query;
  query.reserve(trends_.size());
  for (const Trend& trend : trends_) query.push_back("name=" + percent_encoded(trend.name));
  fetch<Values>("/v1/points?" + join(query, "&"), [this](Values values) {
    for (Trend& trend : trends_) {
      if (values.contains(trend.name)) trend.add(latest_.status.time, values[trend.name]);
    }
  });
}

const Status::Device& Session::plc() const {
  static const Status::Device none;
  const Status::Device* device = find_named(latest_.status.devices, latest_.device.name);
  return device == nullptr ? none : *device;
}

void Session::choose_device(const std::string& name) {
  // Replace both together, so that no picture is drawn from another machine's state.
  const auto device = std::make_shared<DeviceInfo>();
  fetch<DeviceInfo>("/v1/device?device=" + percent_encoded(name),
                    [device](DeviceInfo info) { *device = std::move(info); });
  fetch<DeviceState>("/v1/state?device=" + percent_encoded(name),
                     [this, device](DeviceState state) {
                       latest_.device = std::move(*device);
                       latest_.state = std::move(state);
                       has_acted_ = true;
                     });
}

std::string Session::qualified(std::string_view name) const {
  return latest_.status.devices.size() == 1 ? std::string(name)
                                            : fmt::format("{}.{}", latest_.device.name, name);
}

bool Session::can_operate() const {
  return (!is_trainee_ || latest_.drill.is_running()) && disconnect_reason().empty();
}

void Session::watch(const std::string& expression) {
  if (trends_.size() >= max_trends) {
    notify({fmt::format("{} items are already watched. Remove one first", max_trends), true});
    return;
  }
  fetch<Values>("/v1/points?name=" + percent_encoded(expression),
                [this, expression](Values values) {
                  if (find_named(trends_, expression) == nullptr)
                    trends_.push_back({expression, values[expression]});
                });
}

void Session::act(const Step& step) {
  call({"POST", "/v1/actions?wait=false", step.json()}, [](const std::string& /*body*/) {});
}

void Session::call(io::Request request, std::function<void(const std::string&)> on_answer) {
  if (was_disconnected_) notify({"That needs the simulator, which has stopped", true});
  if (request.method != "GET") {
    has_acted_ = true;
    acted_at_ = WallClock::now();
  }
  connection_.ask(std::move(request),
                  [this, on_answer = std::move(on_answer)](const io::Response& response) {
                    if (response.status == 200) {
                      on_answer(response.body);
                    } else {
                      notify({error_in(response), true});
                    }
                  });
}

void Session::try_fetch(std::string target, std::function<void(Result<std::string>)> on_answer) {
  connection_.ask({"GET", std::move(target)},
                  [on_answer = std::move(on_answer)](const io::Response& response) {
                    on_answer(response.status == 200 ? Result<std::string>(response.body)
                                                     : tl::unexpected(error_in(response)));
                  });
}

}  // namespace ttyplc::gui
