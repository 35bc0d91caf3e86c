#include <algorithm>
#include <array>
#include <exception>
#include <functional>
#include <memory>
#include <span>

#include <CLI/CLI.hpp>

#include "base/text.hpp"
#include "base/user_error.hpp"
#include "sim/cli/verbs.hpp"
#include "sim/report/report_files.hpp"

namespace ttyplc::cli {
namespace {

/// An option for which "not given" differs from every value, even an empty one.
CLI::Option* add_optional(CLI::App& verb, const std::string& name,
                          std::optional<std::string>& value, const std::string& help) {
  return verb.add_option_function<std::string>(
      name, [&value](const std::string& text) { value = text; }, help);
}

/// An option whose value is stored in a map, under the option's name.
CLI::Option* add_to_map(CLI::App& verb, const std::string& name,
                        std::map<std::string, std::string>& map, const std::string& help) {
  return verb.add_option_function<std::string>(
      "--" + name, [&map, name](const std::string& text) { map[name] = text; }, help);
}

void add_report_options(CLI::App& verb, ReportOptions& options) {
  add_optional(verb, "--seed", options.seed, "Use this seed instead of the scenario's")
      ->type_name("N");
  add_optional(verb, "--duration", options.duration,
               "Stop after this much virtual time: 500ms, 30s, 5min, 8h")
      ->type_name("TIME");
  verb.add_option("--inject", options.injections,
                  "A fault that is active from the start, as in\n'drop-reply command=WW count=1'. "
                  "It may be repeated")
      ->type_name("'FAULT KEY=VALUE...'")
      ->allow_extra_args(false);
  add_optional(verb, "--journal", options.journal,
               "Write every frame, action, fault and alarm as JSON Lines")
      ->type_name("FILE");
  add_optional(verb, "--junit", options.junit, "Write the verdict as JUnit XML")->type_name("FILE");
  add_optional(verb, "--report", options.drill_report, "Write a drill's report as HTML")
      ->type_name("FILE");
}

void add_control_options(CLI::App& verb, ControlOptions& options, const std::string& by_default) {
  add_optional(verb, "--control", options.address,
               "The control API's unix:PATH or tcp:HOST:PORT;\n" + by_default)
      ->type_name("ADDRESS");
  add_optional(verb, "--token", options.token,
               "The control API's access token; TTYPLC_TOKEN by default")
      ->type_name("TEXT");
}

void describe(CLI::App& verb, RunOptions& options) {
  verb.add_option("SCENARIO", options.scenario,
                  "A file, or a built-in scenario's name; demo by default")
      ->type_name("");
  verb.add_option("--port", options.ports,
                  "pty, pty:PATH, tcp:[HOST:]PORT, udp:[HOST:]PORT,\nrfc2217:[HOST:]PORT or "
                  "serial:DEVICE.\nWithout "
                  "DEVICE=, it is for the first device")
      ->type_name("[DEVICE=]PORT")
      ->allow_extra_args(false);
  verb.add_option("--speed", options.speed,
                  "Virtual seconds per real second; 1 by default.\nAt 0 time is paused, and hosts "
                  "are answered at once")
      ->type_name("N");
  verb.add_option("--timing", options.timing,
                  "real (the default): replies wait for the wire, the scan\nand the message wait. "
                  "instant: no waits, but a scan\nstill runs between two requests")
      ->type_name("real|instant");
  add_optional(verb, "--ready", options.ready_file,
               "Write the ports' addresses here as JSON, when all are open")
      ->type_name("FILE");
  add_report_options(verb, options.report);
  add_control_options(verb, options.control, "by default a private socket, which ctl finds");
  verb.add_option("--fail-on", options.fail_on,
                  "Fail the run if the review has these findings, or all")
      ->type_name("NAME,...")
      ->allow_extra_args(false);
  verb.add_flag("--strict", options.strict,
                "Garble the bytes of a host with wrong serial settings");
  verb.add_flag("--no-shim", options.no_shim,
                "Do not load the shim (see `ttyplc exec`) into COMMAND");
  verb.add_flag("--quiet", options.quiet, "Print only errors, failures, warnings and findings");
  verb.footer(
      "A COMMAND after -- is run as the host, and the run ends when it ends. It gets TTYPLC_PORT,\n"
      "TTYPLC_PORT_<DEVICE> and TTYPLC_CONTROL, and {port} in its arguments is replaced.\n"
      "Exit status: 0 passed, 1 an expectation failed, 2 bad input. If COMMAND fails, its own "
      "status.\n\n"
      "Examples:\n"
      "  ttyplc run lift --speed 10\n"
      "  ttyplc run lost-ack --junit out.xml -- pytest\n"
      "  ttyplc run a3sh --port pty:./plc.tty --timing instant --ready ready.json");
}

void describe(CLI::App& verb, TestOptions& options) {
  verb.add_option("SCENARIO", options.scenarios,
                  "Files, folders, or the names of built-in scenarios")
      ->required()
      ->type_name("");
  add_report_options(verb, options.report);
  verb.footer(
      "Exit status: 0 passed, 1 an expectation failed, 2 bad input.\n\n"
      "Example:\n  ttyplc test jam scenarios/ --junit out.xml");
}

void describe(CLI::App& verb, HuntOptions& options) {
  const auto add = [&](const std::string& name, std::optional<std::string>& value,
                       const std::string& type, const std::string& help) {
    add_optional(verb, name, value, help)->type_name(type);
  };
  add("SCENARIO", options.scenario, "", "A file, or a built-in scenario's name");
  add("--replay", options.replay, "FILE|DIR", "Try saved findings again, in place of a SCENARIO");
  verb.add_option("--budget", options.budget, "How much real time to take; 2min by default")
      ->type_name("TIME");
  add("--duration", options.duration, "TIME",
      "For a host that never ends: how long it needs\nto send each kind of request a few times");
  verb.add_option("--watch", options.watch,
                  "Judge this file, which the host writes, with its output")
      ->type_name("FILE")
      ->allow_extra_args(false);
  verb.add_option("--speed", options.speed, "Virtual seconds per real second; 1 by default")
      ->type_name("N");
  add("--patience", options.patience, "TIME",
      "How long a host may wait before it counts as\nhanging; a quarter of the budget, 3s to 30s");
  add("--faults", options.faults, "NAME,...", "Try only these faults");
  verb.add_flag("--no-pairs", options.no_pairs, "Stop when each single fault has been tried");
  add("--jobs", options.jobs, "N", "How many trials to run at once");
  add("--shard", options.shard, "I/N", "Run only this share of the trials, as in 2/8");
  add("--seed", options.seed, "N", "Use this seed instead of the scenario's");
  verb.add_option("--out", options.out, "Where to save findings; ttyplc-findings by default")
      ->type_name("DIR");
  add("--junit", options.junit, "FILE", "Write the findings as JUnit XML");
  verb.add_flag("--json", options.json, "Print JSON");
  verb.add_option("--fail-on", options.fail_on,
                  "The findings that fail the hunt, or all;\nall but gave-up by default")
      ->type_name("NAME,...")
      ->allow_extra_args(false);
  verb.add_flag("--strict", options.strict,
                "Garble the bytes of a host with wrong serial settings");
  verb.add_flag("--no-shim", options.no_shim, "Do not load the shim into COMMAND");
  verb.footer(
      "The host's COMMAND follows --, as in `ttyplc run`. It is run many times, often at once.\n"
      "Exit status: 0 passed, 1 a finding, 2 bad input or the host fails with no fault.\n\n"
      "Examples:\n"
      "  ttyplc hunt plant.yaml -- ./my-hmi {port}\n"
      "  ttyplc hunt lift --duration 3s -- ./my-poller {port}\n"
      "  ttyplc hunt --replay ttyplc-findings -- ./my-hmi {port}");
}

void describe(CLI::App& verb, CtlOptions& options) {
  verb.add_option("VERB", options.verb, "One of the verbs below")->required()->type_name("");
  verb.add_option("OPERANDS", options.operands, "The verb's operands")->type_name("");
  add_to_map(verb, "within", options.step_keys, "How long to wait, in virtual time")
      ->type_name("TIME");
  add_to_map(verb, "reply", options.step_keys, "The expected reply, or none")->type_name("FRAME");
  add_to_map(verb, "to", options.step_keys, "The device whose line to use")->type_name("DEVICE");
  add_control_options(verb, options.control,
                      "by default TTYPLC_CONTROL, or else the running simulator");
  add_optional(
      verb, "--timeout", options.timeout,
      "Give up after this much real time; by default\nonly if the simulator is silent for 10s")
      ->type_name("TIME");
  verb.add_flag("--json", options.json, "Print JSON");
  verb.footer(
      "Verbs:\n" + ctl_verbs() +
      "\nExit status: 0 done, 1 a wait or an expectation failed, 2 bad input or no simulator.\n\n"
      "Examples:\n"
      "  ttyplc ctl inject drop-reply command=WW count=1\n"
      "  ttyplc ctl wait 'alarm_code == 3' --within 10s");
}

void describe(CLI::App& verb, CheckOptions& options) {
  verb.add_option("SCENARIO", options.scenarios,
                  "Files, folders, or the names of built-in scenarios")
      ->required()
      ->type_name("");
  verb.add_flag("--json", options.json, "Print JSON");
  verb.footer("Example:\n  ttyplc check plant.yaml");
}

void describe(CLI::App& verb, ListOptions& options) {
  verb.add_option("TOPIC", options.topic,
                  "scenarios, models, machines, parts, faults or points;\nan overview by default")
      ->type_name("");
  verb.add_option("SCENARIO", options.scenario, "The scenario whose points to list")->type_name("");
  verb.add_flag("--json", options.json, "Print JSON");
  verb.footer("Examples:\n  ttyplc list models\n  ttyplc list points lift");
}

void describe(CLI::App& verb, std::string& name) {
  verb.add_option("SCENARIO", name, "A built-in scenario's name")->required()->type_name("");
  verb.footer("Example:\n  ttyplc show a3sh > plant.yaml");
}

void describe(CLI::App& verb, HostOptions& options) {
  verb.add_option(
          "PORT", options.port,
          "A port's path or address, or the name of a device\nthat is served at its default path")
      ->required()
      ->type_name("");
  verb.add_option(
          "ACTION", options.action,
          "read ADDRESS [N], write ADDRESS VALUE..., or send FRAME.\nA tag may stand for ADDRESS")
      ->required()
      ->type_name("");
  verb.add_option("OPERANDS", options.operands, "The action's operands")->type_name("");
  const auto add_setting = [&](const std::string& name, const std::string& type,
                               const std::string& help) {
    add_to_map(verb, name, options.settings, help)->type_name(type);
  };
  add_setting("serial", "SETTING",
              "The PLC's serial settings; by default 19200 7E1,\nor 9600 7E2 for Host Link");
  add_setting("format", "FORMAT",
              "The computer link's format: 1 to 4, no-protocol or\nbidirectional; 4 by default");
  add_setting("station", "N", "The station or node, 0 to 31; 0 by default");
  verb.add_flag_callback(
      "--no-sum", [&options] { options.settings["sum_check"] = "off"; },
      "The PLC's sum check is off");
  add_optional(verb, "--tags", options.tags,
               "Take the tags from this scenario, and not from\nthe simulator that serves PORT")
      ->type_name("SCENARIO");
  verb.add_option("--timeout", options.timeout, "How long to wait for a reply; 1s by default")
      ->type_name("TIME");
  verb.add_flag("--echo", options.has_echo,
                "The adapter echoes, so never take a copy of the\nrequest for the reply");
  verb.add_flag("--signed", options.as_signed, "Print words as signed numbers");
  verb.add_flag("--hex", options.in_hex, "Print words in hex");
  verb.add_flag("--bcd", options.in_bcd, "Write and print words as BCD numbers");
  verb.footer(
      "The address or the frame selects the protocol: D100 is MELSEC, and DM100 or @ is Host "
      "Link.\n"
      "In a FRAME, write control bytes by name, as in <ENQ>. <SUM> and <FCS> are calculated.\n"
      "Exit status: 0 answered, 1 refused or no reply, 2 bad input.\n\n"
      "Examples:\n"
      "  ttyplc host lift read D110 4\n"
      "  ttyplc host ./plc.tty write D101 3 -250\n"
      "  ttyplc host lift write height_wanted 200\n"
      "  ttyplc host cutter read DM101 8 --bcd\n"
      "  ttyplc host lift send '<ENQ>00FFBRAX004005<SUM><CR><LF>'");
}

/// What the command line has besides a verb's own options.
struct Invocation {
  std::string program;
  std::vector<std::string> command;  ///< what follows "--"
};

using Job = std::function<Exit()>;

/// Gives the verb its options. The job carries it out, once they have been parsed.
template <class Options>
Job prepare(CLI::App& verb, Exit (*carry_out)(const Options&), Options start = {}) {
  const auto options = std::make_shared<Options>(std::move(start));
  describe(verb, *options);
  return [=] { return carry_out(*options); };
}

Job prepare_exec(CLI::App& verb, const Invocation& call) {
  verb.footer(
      "The shim is a small library that is loaded into COMMAND. It lets COMMAND set\n"
      "7 data bits, parity and modem lines on ttyplc's ptys, which Linux does not allow.\n\n"
      "Example:\n  ttyplc exec -- mono hmi.exe");
  return [call] { return exec(call.command); };
}

struct VerbRow {
  std::string_view name;
  const char* help;
  Job (*prepare)(CLI::App& verb, const Invocation& call);
  bool takes_command = false;
};

// clang-format off
constexpr std::array<VerbRow, 11> verb_rows{{
  {"run", "Serve a scenario on its ports, until Ctrl-C or a COMMAND ends",
   [](CLI::App& verb, const Invocation& call) { return prepare(verb, run, {.program = call.program, .command = call.command}); }, true},
  {"hunt", "Try faults on a host, and report its bugs",
   [](CLI::App& verb, const Invocation& call) { return prepare(verb, run_hunt, {.command = call.command}); }, true},
  {"test", "Run the steps of scenarios at full speed, with no ports",
   [](CLI::App& verb, const Invocation&) { return prepare(verb, test); }},
  {"ctl", "Control a running simulator",
   [](CLI::App& verb, const Invocation&) { return prepare(verb, ctl); }},
  {"check", "Check scenarios for errors, without running them",
   [](CLI::App& verb, const Invocation&) { return prepare(verb, check); }},
  {"list", "Show the built-in scenarios, models, machines, parts, faults or a scenario's points",
   [](CLI::App& verb, const Invocation&) { return prepare(verb, list); }},
  {"show", "Print a built-in scenario's YAML, to copy",
   [](CLI::App& verb, const Invocation&) { return prepare(verb, show); }},
  {"host", "Act as a simple host: read, write or send a frame over a port",
   [](CLI::App& verb, const Invocation&) { return prepare(verb, host); }},
  {"gui", "Open the inspector: start a scenario, or attach to a running one", nullptr},
  {"exec", "Run a host with the serial port shim: ttyplc exec -- COMMAND", prepare_exec, true},
  {"schema", "Print the JSON schema of scenarios, for editors",
   [](CLI::App&, const Invocation&) { return Job(schema); }},
}};
// clang-format on

std::string describe_usage_error(const VerbRow& row, const CLI::App& verb,
                                 const CLI::ParseError& error) {
  const std::vector<std::string> extra = verb.remaining();
  const bool may_be_command = row.name == "exec" || (row.takes_command && !extra.empty() &&
                                                     !extra.front().starts_with('-'));
  return fmt::format("{}.{} See `ttyplc {} --help`", error.what(),
                     may_be_command ? " A command goes after --." : "", row.name);
}

Exit carry_out_verb(CLI::App& app, const VerbRow& row, std::span<char*> arguments) {
  const auto dashes =
      row.takes_command ? std::ranges::find(arguments, std::string_view("--")) : arguments.end();
  const Invocation call{arguments.front(),
                        {dashes == arguments.end() ? dashes : dashes + 1, arguments.end()}};
  CLI::App& verb = *app.add_subcommand(std::string(row.name), row.help);
  const Job job = row.prepare(verb, call);
  try {
    app.parse(static_cast<int>(dashes - arguments.begin()), arguments.data());
    if (row.name == "run" && dashes != arguments.end() && call.command.empty())
      throw CLI::ValidationError("a command must follow --, as in `ttyplc run lift -- pytest`");
  } catch (const CLI::Success& request_for_help) {
    app.exit(request_for_help);
    return Exit::ok;
  } catch (const CLI::ParseError& error) {
    const std::string message = describe_usage_error(row, verb, error);
    // An earlier run's JUnit file must not outlive a mistyped option.
    if (const CLI::Option* junit = verb.get_option_no_throw("--junit")) {
      for (const std::string& path : junit->results())
        report::ReportFiles{.junit = path}.write_junit_error(verb.get_name(), message);
    }
    throw UserError("{}", message);
  }
  return job();
}

/// For a command line that has no verb.
Exit show_usage(CLI::App& app, std::span<char*> arguments) {
  if (arguments.size() > 1 && arguments[1][0] != '-') {
    throw UserError("no verb called {}.{} There is {}", quote(arguments[1]),
                    suggestion(arguments[1], names_of(verb_rows)), one_of(names_of(verb_rows)));
  }
  for (const VerbRow& row : verb_rows) app.add_subcommand(std::string(row.name), row.help);
  try {
    app.parse(static_cast<int>(arguments.size()), arguments.data());
  } catch (const CLI::Success& request_for_help) {
    app.exit(request_for_help);
    return Exit::ok;
  } catch (const CLI::ParseError& error) {
    throw UserError("{}. See `ttyplc --help`", error.what());
  }
  fmt::print(stderr, "{}", app.help());
  return Exit::bad_input;
}

Exit dispatch(std::span<char*> arguments) {
  const std::string_view first_word = arguments.size() > 1 ? arguments[1] : "";
  if (first_word == "gui") return gui(&arguments[1]);
  CLI::App app("Simulates PLCs, and the machines behind them, on a virtual serial port.", "ttyplc");
  app.set_version_flag("--version", "ttyplc " TTYPLC_VERSION);
  app.require_subcommand(0, 1);
  app.get_formatter()->column_width(26);
  app.footer("Start with `ttyplc run`. `ttyplc VERB --help` has each verb's options.");

  // Only the verb that is named gets its options, since that is a large part of the start-up time.
  const auto* row = std::ranges::find(verb_rows, first_word, &VerbRow::name);
  return row == verb_rows.end() ? show_usage(app, arguments) : carry_out_verb(app, *row, arguments);
}

}  // namespace
}  // namespace ttyplc::cli

int main(int argc, char** argv) {
  using namespace ttyplc::cli;
  try {
    return static_cast<int>(dispatch({argv, static_cast<std::size_t>(argc)}));
  } catch (const std::exception& error) {
    print_error(error.what());
    return static_cast<int>(Exit::bad_input);
  }
}
