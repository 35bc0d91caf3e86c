#include <algorithm>
#include <exception>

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

CLI::App* add_run(CLI::App& app, RunOptions& options) {
  CLI::App& verb =
      *app.add_subcommand("run", "Serve a scenario on its ports, until Ctrl-C or a COMMAND ends");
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
  return &verb;
}

CLI::App* add_test(CLI::App& app, TestOptions& options) {
  CLI::App& verb =
      *app.add_subcommand("test", "Run the steps of scenarios at full speed, with no ports");
  verb.add_option("SCENARIO", options.scenarios,
                  "Files, folders, or the names of built-in scenarios")
      ->required()
      ->type_name("");
  add_report_options(verb, options.report);
  verb.footer(
      "Exit status: 0 passed, 1 an expectation failed, 2 bad input.\n\n"
      "Example:\n  ttyplc test jam scenarios/ --junit out.xml");
  return &verb;
}

CLI::App* add_hunt(CLI::App& app, HuntOptions& options) {
  CLI::App& verb = *app.add_subcommand("hunt", "Try faults on a host, and report its bugs");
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
  return &verb;
}

CLI::App* add_ctl(CLI::App& app, CtlOptions& options) {
  CLI::App& verb = *app.add_subcommand("ctl", "Control a running simulator");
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
  return &verb;
}

CLI::App* add_check(CLI::App& app, CheckOptions& options) {
  CLI::App& verb = *app.add_subcommand("check", "Check scenarios for errors, without running them");
  verb.add_option("SCENARIO", options.scenarios,
                  "Files, folders, or the names of built-in scenarios")
      ->required()
      ->type_name("");
  verb.add_flag("--json", options.json, "Print JSON");
  verb.footer("Example:\n  ttyplc check plant.yaml");
  return &verb;
}

CLI::App* add_list(CLI::App& app, ListOptions& options) {
  CLI::App& verb = *app.add_subcommand(
      "list",
      "Show the built-in scenarios, models, machines, parts, faults or a scenario's points");
  verb.add_option("TOPIC", options.topic,
                  "scenarios, models, machines, parts, faults or points;\nan overview by default")
      ->type_name("");
  verb.add_option("SCENARIO", options.scenario, "The scenario whose points to list")->type_name("");
  verb.add_flag("--json", options.json, "Print JSON");
  verb.footer("Examples:\n  ttyplc list models\n  ttyplc list points lift");
  return &verb;
}

CLI::App* add_show(CLI::App& app, std::string& name) {
  CLI::App& verb = *app.add_subcommand("show", "Print a built-in scenario's YAML, to copy");
  verb.add_option("SCENARIO", name, "A built-in scenario's name")->required()->type_name("");
  verb.footer("Example:\n  ttyplc show a3sh > plant.yaml");
  return &verb;
}

CLI::App* add_host(CLI::App& app, HostOptions& options) {
  CLI::App& verb =
      *app.add_subcommand("host", "Act as a simple host: read, write or send a frame over a port");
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
  return &verb;
}

/// Moves what follows the "--" of `run`, `hunt` or `exec` into `command`. Returns the number of
/// arguments that are left for us to parse.
int take_command(int argc, char** argv, std::vector<std::string>& command) {
  const std::string_view verb = argc < 2 ? "" : argv[1];
  if (verb != "run" && verb != "hunt" && verb != "exec") return argc;
  char** end = argv + argc;
  char** dashes = std::find(argv, end, std::string_view("--"));
  if (dashes == end) return argc;
  command.assign(dashes + 1, end);
  return static_cast<int>(dashes - argv);
}

std::string describe_usage_error(CLI::App& app, const CLI::ParseError& error,
                                 std::string_view first_word) {
  const auto verbs = app.get_subcommands();
  if (verbs.empty() && first_word.starts_with('-'))
    return fmt::format("{}. See `ttyplc --help`", error.what());
  if (verbs.empty()) {
    std::vector<std::string> names;
    for (const CLI::App* verb : app.get_subcommands({})) names.push_back(verb->get_name());
    return fmt::format("no verb called {}.{} There is {}", quote(first_word),
                       suggestion(first_word, names), one_of(names));
  }
  const std::string& verb = verbs.front()->get_name();
  const std::vector<std::string> extra = verbs.front()->remaining();
  const bool may_be_command = verb == "exec" || ((verb == "run" || verb == "hunt") &&
                                                 !extra.empty() && !extra.front().starts_with('-'));
  return fmt::format("{}.{} See `ttyplc {} --help`", error.what(),
                     may_be_command ? " A command goes after --." : "", verb);
}

Exit dispatch(int argc, char** argv) {
  if (argc > 1 && std::string_view(argv[1]) == "gui") return gui(argv + 1);
  CLI::App app("Simulates PLCs, and the machines behind them, on a virtual serial port.", "ttyplc");
  app.set_version_flag("--version", "ttyplc " TTYPLC_VERSION);
  app.require_subcommand(0, 1);
  app.get_formatter()->column_width(26);
  app.footer("Start with `ttyplc run`. `ttyplc VERB --help` has each verb's options.");

  RunOptions run_options{.program = argc > 0 ? argv[0] : "ttyplc"};
  TestOptions test_options;
  HuntOptions hunt_options;
  CtlOptions ctl_options;
  CheckOptions check_options;
  ListOptions list_options;
  std::string shown;
  HostOptions host_options;
  const CLI::App* run_verb = add_run(app, run_options);
  const CLI::App* hunt_verb = add_hunt(app, hunt_options);
  const CLI::App* test_verb = add_test(app, test_options);
  const CLI::App* ctl_verb = add_ctl(app, ctl_options);
  const CLI::App* check_verb = add_check(app, check_options);
  const CLI::App* list_verb = add_list(app, list_options);
  const CLI::App* show_verb = add_show(app, shown);
  const CLI::App* host_verb = add_host(app, host_options);
  app.add_subcommand("gui", "Open the inspector: start a scenario, or attach to a running one");
  CLI::App* exec_verb =
      app.add_subcommand("exec", "Run a host with the serial port shim: ttyplc exec -- COMMAND");
  exec_verb->footer(
      "The shim is a small library that is loaded into COMMAND. It lets COMMAND set\n"
      "7 data bits, parity and modem lines on ttyplc's ptys, which Linux does not allow.\n\n"
      "Example:\n  ttyplc exec -- mono hmi.exe");
  const CLI::App* schema_verb =
      app.add_subcommand("schema", "Print the JSON schema of scenarios, for editors");

  try {
    const int own_count = take_command(argc, argv, run_options.command);
    app.parse(own_count, argv);
    if (run_verb->parsed() && own_count < argc && run_options.command.empty())
      throw CLI::ValidationError("a command must follow --, as in `ttyplc run lift -- pytest`");
  } catch (const CLI::Success& request_for_help) {
    app.exit(request_for_help);
    return Exit::ok;
  } catch (const CLI::ParseError& error) {
    const std::string message = describe_usage_error(app, error, argc > 1 ? argv[1] : "-");
    for (const CLI::App* verb : {run_verb, hunt_verb, test_verb}) {
      // An earlier run's JUnit file must not outlive a mistyped option.
      for (const std::string& path : verb->get_option("--junit")->results())
        report::ReportFiles{.junit = path}.write_junit_error(verb->get_name(), message);
    }
    throw UserError("{}", message);
  }

  if (run_verb->parsed()) return run(run_options);
  if (hunt_verb->parsed()) {
    hunt_options.command = run_options.command;
    return run_hunt(hunt_options);
  }
  if (test_verb->parsed()) return test(test_options);
  if (ctl_verb->parsed()) return ctl(ctl_options);
  if (exec_verb->parsed()) return exec(run_options.command);
  if (schema_verb->parsed()) return schema();
  if (check_verb->parsed()) return check(check_options);
  if (list_verb->parsed()) return list(list_options);
  if (show_verb->parsed()) return show(shown);
  if (host_verb->parsed()) return host(host_options);
  fmt::print(stderr, "{}", app.help());
  return Exit::bad_input;
}

}  // namespace
}  // namespace ttyplc::cli

int main(int argc, char** argv) {
  using namespace ttyplc::cli;
  try {
    return static_cast<int>(dispatch(argc, argv));
  } catch (const std::exception& error) {
    print_error(error.what());
    return static_cast<int>(Exit::bad_input);
  }
}
