#include "sim/control/api.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "devices/core/notation.hpp"
#include "devices/core/text.hpp"
#include "sim/play/json.hpp"
#include "sim/play/json_reader.hpp"
#include "sim/play/json_writer.hpp"
#include "sim/scenario/action_reader.hpp"

namespace ttyplc::control {
namespace {

/// Nothing if the answer is to come later.
using Answer = Result<std::optional<std::string>>;

double seconds(Instant time) { return in_seconds(time.time_since_epoch()); }

Json number(double value) {
  const bool is_whole = value == std::round(value) && std::abs(value) < 1e15;
  return is_whole ? Json(static_cast<std::int64_t>(value)) : Json(value);
}

std::string percent_decoded(std::string_view text) {
  std::string decoded;
  for (std::size_t i = 0; i < text.size(); ++i) {
    const auto code = text[i] == '%' && i + 2 < text.size()
                          ? parse_digits(upper(text.substr(i + 1, 2)), 16)
                          : std::nullopt;
    if (code) {
      decoded += static_cast<char>(*code);
      i += 2;
    } else {
      decoded += text[i] == '+' ? ' ' : text[i];
    }
  }
  return decoded;
}

/// One request, on its way through its route.
struct Call {
  const Request& request;
  const std::shared_ptr<Caller>& caller;
  Simulation& simulation;
  Driver& driver;

  [[nodiscard]] Devices devices() const { return simulation.scenario().world.devices; }

  /// The query's values, all of which must be for this key.
  [[nodiscard]] Result<std::vector<std::string>> query(std::string_view key) const {
    std::vector<std::string> values;
    const std::size_t mark = request.target.find('?');
    if (mark == std::string::npos) return values;
    for (const std::string_view pair :
         split(std::string_view(request.target).substr(mark + 1), '&')) {
      if (!pair.starts_with(std::string(key) + '='))
        return failure("this route takes {}=, and not {}", key, quote(pair));
      values.push_back(percent_decoded(pair.substr(key.size() + 1)));
    }
    return values;
  }
};

Json describe(Device& device, const std::string& port) {
  const DeviceSpec& spec = device.spec();
  const LinkUnit& link = device.controller().link();
  Json lamps = Json::object();
  for (const Lamp& lamp : device.lamps()) lamps[std::string(lamp.name)] = lamp.lit;
  return {{"name", spec.name},
          {"model", spec.model->name},
          {"machine", spec.machine == nullptr ? Json() : Json(spec.machine->name)},
          {"port", port},
          {"serial", to_string(link.serial())},
          {"station", link.station()},
          {"mode", device.mode_name()},
          {"lamps", lamps},
          {"requests", device.tally().requests()},
          {"refused", device.tally().refused()}};
}

Answer get_status(const Call& call) {
  Json devices = Json::array();
  Json ports = Json::object();
  Json faults = Json::array();
  for (Device& device : call.simulation.world().devices()) {
    const std::string port = call.driver.port_of(device.spec().line);
    devices.push_back(describe(device, port));
    ports[device.name()] = port;
    for (const ActiveFault& fault : device.faults().active()) {
      faults.push_back({{"device", device.name()},
                        {"fault", fault.spec.type->name},
                        {"settings", fault.spec.given},
                        {"fired", fault.fired},
                        {"until", fault.until == never ? Json() : Json(seconds(fault.until))}});
    }
  }
  const Scenario& scenario = call.simulation.scenario();
  return to_text({{"title", scenario.title},
                  {"time", seconds(call.simulation.now())},
                  {"speed", number(call.driver.speed())},
                  {"steps",
                   {{"done", call.simulation.director().steps_done()},
                    {"total", scenario.script.steps.size()}}},
                  {"devices", devices},
                  {"ports", ports},
                  {"faults", faults}});
}

Answer get_points(const Call& call) {
  const auto names = call.query("name");
  if (!names) return tl::unexpected(names.error());
  if (names->empty()) return failure("say which points, as in /v1/points?name=D100&name=height");
  World& world = call.simulation.world();
  Json values = Json::object();
  for (const std::string& name : *names) {
    if (const auto point = find_point(call.devices(), name);
        point && point->tag.type == TagType::text) {
      values[name] = text_of(point->tag, world.devices()[point->device].memory());
      continue;
    }
    const auto expression = Expression::parse(name, call.devices(), name);
    if (!expression) return tl::unexpected(expression.error());
    values[name] = number(expression->value(world));
  }
  return to_text(values);
}

Answer get_journal(const Call& call) {
  const auto given = call.query("since");
  if (!given) return tl::unexpected(given.error());
  const auto since = given->empty() ? 0 : parse_integer(given->back()).value_or(-1);
  if (since < 0) return failure("since takes an entry's number, not {}", quote(given->back()));

  const Logbook& logbook = call.simulation.logbook();
  const std::uint64_t after = std::min(static_cast<std::uint64_t>(since), logbook.last_number());
  std::vector<std::string> lines;
  for (const Record* record : logbook.after(after)) lines.push_back('\n' + journal_line(*record));
  return fmt::format("{{\"last\": {}, \"missed\": {}, \"entries\": [{}\n]}}\n",
                     logbook.last_number(), logbook.last_number() - after - lines.size(),
                     join(lines, ","));
}

std::string done_at(Instant time) { return to_text({{"time", seconds(time)}}); }

Answer get_snapshot(const Call& call) { return call.simulation.snapshot(); }

Answer put_snapshot(const Call& call) {
  const Instant before = call.simulation.now();
  if (const auto done = call.simulation.restore(call.request.body); !done)
    return failure("the snapshot is refused, and nothing has changed: {}", done.error());
  call.driver.follow_jump(before);
  return done_at(call.simulation.now());
}

Answer begin(const Call& call, Action action) {
  const bool is_send = std::holds_alternative<action::Send>(action.what);
  const auto on_done = [caller = call.caller, &simulation = call.simulation,
                        is_send](const Result<std::string>& reply) {
    if (!reply) {
      caller->answer(Response::error(did_not_hold, reply.error()));
      return;
    }
    Json answer{{"time", seconds(simulation.now())}};
    if (is_send) answer["reply"] = reply->empty() ? Json() : Json(spell(*reply));
    caller->answer({.body = to_text(answer)});
  };
  call.simulation.begin(
      {std::move(action), [caller = call.caller] { return caller->is_waiting(); }, on_done},
      call.driver.speed() == 0);
  return std::nullopt;
}

Answer advance(const Call& call, const std::string& value) {
  return parse_duration(value).and_then([&](Duration span) {
    call.driver.rush_to(call.simulation.now() + span,
                        [caller = call.caller] { return caller->is_waiting(); });
    return begin(call, {.what = action::Sleep{span}, .text = "advance: " + format_duration(span)});
  });
}

Answer set_speed(const Call& call, const std::string& value) {
  return parse_speed(value).map([&](double speed) {
    call.driver.set_speed(speed);
    return std::optional(done_at(call.simulation.now()));
  });
}

Answer reset(const Call& call, const std::string& value) {
  if (!value.empty() && parse_flag(value) != true) return failure("reset takes true");
  const Instant before = call.simulation.now();
  call.simulation.reset();
  call.driver.follow_jump(before);
  return done_at(call.simulation.now());
}

Answer stop(const Call& call, const std::string& value) {
  if (!value.empty() && parse_flag(value) != true) return failure("stop takes true");
  call.driver.stop();
  return done_at(call.simulation.now());
}

/// What the API can do and a scenario cannot.
struct Order {
  std::string_view name;
  Answer (*obey)(const Call& call, const std::string& value);
};

constexpr std::array<Order, 4> orders{
    {{"advance", advance}, {"speed", set_speed}, {"reset", reset}, {"stop", stop}}};

Answer post_action(const Call& call) {
  const auto body = parse_json(call.request.body);
  if (!body) return tl::unexpected(body.error());
  const Node& step = **body;
  for (const Entry& entry : step.entries) {
    const Order* order = find_named(orders, entry.name);
    if (const std::string guess = suggestion(entry.name, names_of(orders));
        order == nullptr && !guess.empty() && step.entries.size() == 1 &&
        suggestion(entry.name, names_of(ActionReader::types())).empty()) {
      return failure("no action called {}.{}", quote(entry.name), guess);
    }
    if (order == nullptr) continue;
    const Node& value = *entry.value;
    if (step.entries.size() > 1 || !value.items.empty() || !value.entries.empty())
      return failure("{} stands alone in a request, with a single value", order->name);
    return order->obey(call, value.text);
  }

  Problems problems;
  if (auto action =
          ActionReader(call.devices(), problems, call.simulation.next_stream()).read(step))
    return begin(call, std::move(*action));
  std::vector<std::string> messages;
  for (const Problem& problem : problems.sorted()) messages.push_back(problem.message);
  return tl::unexpected(join(messages, "\n"));
}

struct Route {
  std::string_view method;
  std::string_view name;
  Answer (*answer)(const Call& call);
  std::string_view allowed;
};

constexpr std::array<Route, 6> routes{{
    {"GET", "/v1/status", get_status, "Allow: GET"},
    {"GET", "/v1/points", get_points, "Allow: GET"},
    {"POST", "/v1/actions", post_action, "Allow: POST"},
    {"GET", "/v1/journal", get_journal, "Allow: GET"},
    {"GET", "/v1/snapshot", get_snapshot, "Allow: GET, PUT"},
    {"PUT", "/v1/snapshot", put_snapshot, "Allow: GET, PUT"},
}};

}  // namespace

Result<double> parse_speed(std::string_view text) {
  constexpr double highest = 1e9;
  const auto speed = parse_number(text);
  if (speed && *speed >= 0 && *speed <= highest) return *speed;
  return failure("speed takes a number from 0 to {:.0f}, not {}", highest, quote(text));
}

void handle(const Request& request, const std::shared_ptr<Caller>& caller, Simulation& simulation,
            Driver& driver) {
  const std::string path = request.target.substr(0, request.target.find('?'));
  const auto* route = std::ranges::find_if(routes, [&](const Route& each) {
    return each.name == path && each.method == request.method;
  });
  if (route != routes.end()) {
    Answer answer = route->answer({request, caller, simulation, driver});
    if (!answer) caller->answer(Response::error(400, answer.error()));
    if (auto body = answer.value_or(std::nullopt)) caller->answer({.body = std::move(*body)});
  } else if (const auto* other = std::ranges::find(routes, path, &Route::name);
             other != routes.end()) {
    caller->answer(Response::error(
        405, fmt::format("{} does not take {}", path, quote(request.method)), other->allowed));
  } else {
    caller->answer(Response::error(404, fmt::format("there is no route {}.{}", quote(path),
                                                    suggestion(path, names_of(routes)))));
  }
}

}  // namespace ttyplc::control
