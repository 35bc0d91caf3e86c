// Each verb is one request to the control API, whose answer is printed as it is or put into words.

#include <algorithm>
#include <cstdlib>
#include <thread>

#include "base/files.hpp"
#include "base/json.hpp"
#include "base/text.hpp"
#include "base/user_error.hpp"
#include "sim/cli/console.hpp"
#include "sim/cli/verbs.hpp"
#include "sim/control/api.hpp"
#include "sim/io/client.hpp"
#include "sim/io/linux/run_files.hpp"

namespace ttyplc::cli {
namespace {

using Operands = std::vector<std::string>;
using io::Request;

Request post(const Json& step) { return {"POST", "/v1/actions", to_one_line(step)}; }

void add_pairs(Json& map, std::span<const std::string> pairs) {
  for (const std::string& pair : pairs) {
    const std::size_t equals = pair.find('=');
    if (equals == std::string::npos)
      throw UserError("{} is not NAME=VALUE, with no spaces at the =", quote(pair));
    const std::string name = pair.substr(0, equals);
    if (map.contains(name)) throw UserError("{} is given twice", quote(name));
    map[name] = pair.substr(equals + 1);
  }
}

// What each verb asks.

Request ask_status(const CtlOptions& /*options*/) { return {"GET", "/v1/status"}; }
Request ask_journal(const CtlOptions& /*options*/) { return {"GET", "/v1/journal"}; }
Request ask_snapshot(const CtlOptions& /*options*/) { return {"GET", "/v1/snapshot"}; }

Request ask_recording(const CtlOptions& /*options*/) { return {"GET", "/v1/recording"}; }
Request ask_drill(const CtlOptions& /*options*/) { return {"GET", "/v1/drill"}; }
Request ask_report(const CtlOptions& /*options*/) { return {"GET", "/v1/report"}; }

Request ask_points(const CtlOptions& options) {
  Operands query = options.operands;
  for (std::string& name : query) name = "name=" + io::percent_encoded(name);
  return {"GET", "/v1/points?" + join(query, "&")};
}

Request ask_to_restore(const CtlOptions& options) {
  const std::string& path = options.operands.front();
  return {"PUT", "/v1/snapshot", value_of(printable(path), read_file(path, io::max_request_mib))};
}

Request ask_to_assign(const CtlOptions& options) {
  Json values = Json::object();
  add_pairs(values, options.operands);
  return post({{lower(options.verb), values}});
}

Request ask_to_inject(const CtlOptions& options) {
  Json fault{{"fault", options.operands.front()}};
  add_pairs(fault, std::span(options.operands).subspan(1));
  return post({{"inject", fault}});
}

Request ask_to_clear(const CtlOptions& options) {
  return post({{"clear", options.operands.empty() ? "all" : options.operands.front()}});
}

Request ask_to_release(const CtlOptions& options) {
  const Operands& points = options.operands;
  return post({{"release", points.size() == 1 ? Json(points.front()) : Json(points)}});
}

Request ask_for_step(const CtlOptions& options) {
  Json step{{lower(options.verb), join(options.operands, " ")}};
  for (const auto& [key, value] : options.step_keys) step[key] = value;
  return post(step);
}

// How each answer is put into words.

std::string text_of(const Json& value) {
  return value.is_string() ? printable(value.get<std::string>()) : value.dump();
}

std::string say_nothing(const Json& /*answer*/) { return ""; }

std::string say_time(const Json& answer) {
  return fmt::format("at {:.3f} s\n", answer["time"].get<double>());
}

std::string say_reply(const Json& answer) {
  return (answer["reply"].is_null() ? "(no reply)" : text_of(answer["reply"])) + '\n';
}

std::string say_points(const Json& answer) {
  std::string text;
  for (const auto& [name, value] : answer.items()) {
    const std::string shown =
        value.is_number() ? format_value(value.get<double>()) : text_of(value);
    text += fmt::format("{} = {}\n", printable(name), value.is_null() ? "not a number" : shown);
  }
  return text;
}

std::string describe_fault(const Json& fault) {
  std::string text = "fault: " + text_of(fault["fault"]);
  for (const auto& [key, value] : fault["settings"].items())
    text += fmt::format(" {}={}", printable(key), text_of(value));
  return text + fmt::format(", fired {}", counted(fault["fired"].get<std::uint64_t>(), "time"));
}

std::string say_status(const Json& status) {
  std::vector<std::vector<std::string>> rows;
  for (const Json& device : status["devices"]) {
    std::vector<std::string> lit;
    for (const auto& [lamp, is_lit] : device["lamps"].items()) {
      if (is_lit == true) lit.push_back(printable(lamp));
    }
    rows.push_back(
        {text_of(device["name"]), fmt::format("{} at {}, {}", text_of(device["model"]),
                                              text_of(device["port"]), text_of(device["serial"]))});
    rows.push_back({"", fmt::format("{}; lamps lit: {}", text_of(device["mode"]),
                                    lit.empty() ? "none" : join(lit, ", "))});
    for (const Json& fault : status["faults"]) {
      if (fault["device"] == device["name"]) rows.push_back({"", describe_fault(fault)});
    }
  }
  const Json& steps = status["steps"];
  const std::string title = text_of(status["title"]);
  return fmt::format("{}{}At {:.3f} s, at speed {}{}\n{}", title, title.empty() ? "" : "\n",
                     status["time"].get<double>(), text_of(status["speed"]),
                     steps["total"] == 0
                         ? ""
                         : fmt::format(", with {} of {} steps done", text_of(steps["done"]),
                                       text_of(steps["total"])),
                     tabulate(rows));
}

std::string say_traffic(const Json& journal) {
  std::string text;
  for (const Json& entry : journal["entries"]) {
    const std::string heading =
        fmt::format("{:9.3f}  {}  ", entry["time"].get<double>(),
                    entry["device"].is_null() ? "" : text_of(entry["device"]));
    if (entry["kind"] != "frame") {
      text += fmt::format("{}{}: {}\n", heading, text_of(entry["kind"]), text_of(entry["text"]));
      continue;
    }
    const std::string reply = text_of(entry["reply"]);
    text +=
        fmt::format("{}> {}  {}\n", heading, text_of(entry["request"]), text_of(entry["meaning"]));
    if (entry["outcome"] != "noted")
      text += fmt::format("{:{}}{}  {}\n", "", heading.size(),
                          reply.empty() ? "  (no reply)" : "< " + reply, text_of(entry["result"]));
  }
  return text;
}

std::string say_drill(const Json& drill) {
  std::vector<std::vector<std::string>> rows;
  for (const Json& each : drill["diagnoses"])
    rows.push_back({"diagnose " + text_of(each["name"]), text_of(each["label"])});
  for (const Json& each : drill["repairs"])
    rows.push_back({"repair " + text_of(each["name"]), text_of(each["label"])});
  std::string text;
  const std::string briefing = drill["briefing"];
  for (const std::string_view line : split(briefing, '\n')) text += printable(line) + '\n';
  text += '\n' + tabulate(rows) + '\n';
  for (const Json& moment : drill["timeline"])
    text += fmt::format("{:9.3f}  {}\n", moment["time"].get<double>(), text_of(moment["text"]));
  return text + fmt::format("{}: {} points, after {:.0f} s of {:.0f}\n", text_of(drill["stage"]),
                            text_of(drill["score"]), drill["elapsed"].get<double>(),
                            drill["time_limit"].get<double>());
}

struct Verb {
  std::string_view name;
  std::string_view operands;  ///< one for each word; […] may be left out, and … repeats
  std::string_view help;
  Request (*ask)(const CtlOptions& options);
  std::string (*say)(const Json& answer);
};

// clang-format off
constexpr std::array<Verb, 28> verbs{{
  {"status",  "",                    "the time, the devices and their faults",      ask_status,     say_status},
  {"get",     "POINT...",            "reads points, or works out expressions",      ask_points,     say_points},
  {"set",     "POINT=VALUE...",      "writes once",                                 ask_to_assign,  say_nothing},
  {"force",   "POINT=VALUE...",      "holds against the program and the machine",   ask_to_assign,  say_nothing},
  {"release", "POINT...",            "lets go; all for every one",                  ask_to_release, say_nothing},
  {"press",   "POINT",               "turns a bit on for 200 ms",                   ask_for_step,   say_nothing},
  {"inject",  "FAULT [KEY=VALUE...]","starts a fault",                              ask_to_inject,  say_nothing},
  {"clear",   "[FAULT]",             "ends that fault, or all",                     ask_to_clear,   say_nothing},
  {"wait",    "EXPRESSION...",       "returns once it is true; takes --within",     ask_for_step,   say_time},
  {"expect",  "EXPRESSION...",       "fails unless it is true now",                 ask_for_step,   say_nothing},
  {"receive", "BYTES",               "waits until the PLC has sent them unasked; takes --within, --to", ask_for_step, say_time},
  {"send",    "FRAME",               "plays the host; takes --reply, --within, --to", ask_for_step, say_reply},
  {"sleep",   "TIME",                "returns after that much virtual time",        ask_for_step,   say_time},
  {"advance", "TIME",                "runs that much virtual time at full speed",   ask_for_step,   say_time},
  {"speed",   "N",                   "changes the speed; at 0 time stands",         ask_for_step,   say_nothing},
  {"traffic", "",                    "the latest frames, actions, faults and alarms", ask_journal,  say_traffic},
  {"save",    "FILE",                "writes a snapshot",                           ask_snapshot,   say_nothing},
  {"restore", "FILE",                "goes back to one",                            ask_to_restore, say_time},
  {"reset",   "",                    "goes back to the start",                      ask_for_step,   say_nothing},
  {"reseed",  "N",                   "the same, with another seed",                 ask_for_step,   say_nothing},
  {"record",  "FILE",                "writes a scenario that repeats what was done by hand", ask_recording, say_nothing},
  {"key",     "MODE",                "turns the PLC's key",                         ask_for_step,   say_nothing},
  {"drill",   "",                    "the briefing, the choices, and how it is going", ask_drill,   say_drill},
  {"trainee", "MOVE",                "begin, report, hint or give-up",              ask_for_step,   say_nothing},
  {"diagnose","NAME",                "names the cause",                             ask_for_step,   say_nothing},
  {"repair",  "NAME",                "returns when that repair is done",            ask_for_step,   say_nothing},
  {"report",  "FILE",                "writes the drill's HTML report",              ask_report,     say_nothing},
  {"stop",    "",                    "ends the run",                                ask_for_step,   say_nothing},
}};
// clang-format on

const Verb& verb_for(const CtlOptions& options) {
  const Verb* verb = find_named(verbs, options.verb);
  if (verb == nullptr) {
    throw UserError("ctl has no verb {}.{} There is {}", quote(options.verb),
                    suggestion(options.verb, names_of(verbs)), one_of(names_of(verbs)));
  }
  const auto words = split(verb->operands, ' ');
  const auto needed =
      std::ranges::count_if(words, [](std::string_view word) { return !word.starts_with('['); });
  const bool repeats = verb->operands.find("...") != std::string_view::npos;
  const bool takes_keys = verb->name == "wait" || verb->name == "send" || verb->name == "receive";
  if (std::ssize(options.operands) < needed ||
      (!repeats && options.operands.size() > words.size()) ||
      (!takes_keys && !options.step_keys.empty())) {
    throw UserError("write `ttyplc ctl {}`",
                    trim(fmt::format("{} {}", verb->name, verb->operands)));
  }
  return *verb;
}

SocketAddress find_simulator(const ControlOptions& options) {
  if (options.address) return value_of("--control", parse_socket_address(*options.address));
  if (const char* given = std::getenv("TTYPLC_CONTROL"); given != nullptr && *given != 0)
    return value_of("TTYPLC_CONTROL", parse_socket_address(given));

  // One may have been started in the background only a moment ago.
  auto running = io::find_running();
  for (int tries = 0; running.empty() && tries < 50; ++tries) {
    std::this_thread::sleep_for(20ms);
    running = io::find_running();
  }
  if (running.empty())
    throw UserError(
        "no simulator is running at the usual place. Start one with `ttyplc run`, or if it was "
        "given --control or a command, give --control here too");
  if (running.size() == 1) return running.front();
  std::string choices;
  for (const SocketAddress& address : running)
    choices += "\n  --control " + printable(to_string(address));
  throw UserError("{} simulators are running. Say which:{}", running.size(), choices);
}

}  // namespace

std::string ctl_verbs() {
  std::vector<std::vector<std::string>> rows;
  rows.reserve(verbs.size());
  for (const Verb& verb : verbs)
    rows.push_back({fmt::format("{} {}", verb.name, verb.operands), std::string(verb.help)});
  return tabulate(rows);
}

Exit ctl(const CtlOptions& options) {
  const Verb& verb = verb_for(options);
  Request request = verb.ask(options);
  io::Client client(find_simulator(options.control), token_from(options.control));
  const io::Response response =
      client.call(request.method, request.target, std::move(request.body));

  const Json answer = verb.name == "save" && response.status == 200
                          ? Json::object()
                          : Json::parse(response.body, nullptr, false);
  if (!answer.is_object() || (response.status != 200 && !answer.contains("error")))
    throw UserError("what answers there is not a ttyplc");
  if (response.status != 200) {
    if (options.json) fmt::print("{}", to_text(answer));
    complain(answer["error"].get<std::string>());
    return response.status == control::did_not_hold ? Exit::failed : Exit::bad_input;
  }
  if (verb.name == "save") value_of("save", write_whole(options.operands.front(), response.body));
  if (verb.name == "record" || verb.name == "report")
    value_of(verb.name, write_whole(options.operands.front(),
                                    answer.value(verb.name == "record" ? "yaml" : "html", "")));
  if (verb.name == "stop") client.wait_for_end();
  fmt::print("{}", options.json ? to_text(answer) : verb.say(answer));
  return Exit::ok;
}

}  // namespace ttyplc::cli
