#include "sim/control/api.hpp"

#include <algorithm>
#include <array>

#include "base/text.hpp"
#include "sim/control/call.hpp"

namespace ttyplc::control {
namespace {

struct Route {
  std::string_view method;
  std::string_view name;
  std::string_view keys;  ///< of its query
  Handler* answer;
  std::string_view allowed = "Allow: GET";
};

// clang-format off
constexpr std::array<Route, 16> routes{{
  {"GET",  "/v1/status",    "",                     get_status},
  {"GET",  "/v1/points",    "name",                 get_points},
  {"POST", "/v1/actions",   "wait *",               post_action,  "Allow: POST"},
  {"GET",  "/v1/journal",   "since",                get_journal},
  {"GET",  "/v1/findings",  "",                     get_findings},
  {"GET",  "/v1/snapshot",  "",                     get_snapshot, "Allow: GET, PUT"},
  {"PUT",  "/v1/snapshot",  "",                     put_snapshot, "Allow: GET, PUT"},
  {"GET",  "/v1/scenario",  "",                     get_scenario},
  {"GET",  "/v1/recording", "",                     get_recording},
  {"GET",  "/v1/drill",     "view",                 get_drill},
  {"GET",  "/v1/report",    "trainee",              get_report},
  {"GET",  "/v1/device",    "device",               get_device},
  {"GET",  "/v1/state",     "device",               get_state},
  {"GET",  "/v1/memory",    "at skip count",        get_memory},
  {"GET",  "/v1/program",   "device skip count",    get_program},
  {"GET",  "/v1/fields",    "device port request reply", get_fields},
}};
// clang-format on

}  // namespace

Result<double> parse_speed(std::string_view text) {
  constexpr double highest = 1e9;
  const auto speed = parse_number(text);
  if (speed && *speed >= 0 && *speed <= highest) return *speed;
  return failure("speed takes a number from 0 to {:.0f}, not {}", highest, quote(text));
}

void handle(const ParsedRequest& request, const std::shared_ptr<Caller>& caller,
            Simulation& simulation, Driver& driver) {
  const io::Target target = io::parse_target(request.target);
  const std::string& path = target.path;
  const auto* route = std::ranges::find_if(routes, [&](const Route& each) {
    return each.name == path && each.method == request.method;
  });
  if (route != routes.end()) {
    Answer answer = Query::parse(target, route->keys).and_then([&](const Query& parsed) {
      return route->answer({request, parsed, caller, simulation, driver});
    });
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
