#include <algorithm>

#include "base/json.hpp"
#include "base/text.hpp"
#include "sim/cli/options.hpp"
#include "sim/cli/verbs.hpp"
#include "sim/report/output.hpp"
#include "sim/scenario/scenario_files.hpp"

namespace ttyplc::cli {
namespace {

/// Runs the first scans, since some errors in a program show only when it runs.
std::vector<std::string> start_up_warnings(const Scenario& scenario) {
  constexpr Duration trial_time = 100ms;
  JournalHistory unread;
  World world(scenario.world, Timing::real, unread);
  world.advance_to(Instant{trial_time});
  return world.unexpected_stops();
}

bool check_as_text(const ScenarioName& file) {
  const std::string name = printable(file.name);
  if (!file.skip_reason.empty()) {
    report::print_to_stdout(fmt::format("{}: skipped: {}\n", name, file.skip_reason));
    return true;
  }
  const auto scenario = load_or_print_problems(file.name);
  if (!scenario) return false;
  std::string text =
      fmt::format("{}: ok, {} on {}\n", name, counted(scenario->world.devices.size(), "device"),
                  counted(scenario->lines.size(), "port"));
  for (const std::string& warning : start_up_warnings(*scenario))
    text += fmt::format("  warning: {}\n", printable(warning));
  report::print_to_stdout(text);
  return true;
}

Json check_as_json(const ScenarioName& file) {
  Json result{{"scenario", file.name}, {"ok", true}, {"errors", Json::array()}};
  if (!file.skip_reason.empty()) {
    result["warnings"] = {"skipped: " + file.skip_reason};
    return result;
  }
  const Loaded loaded = load_and_warn(file.name);
  result["ok"] = loaded.has_value();
  result["warnings"] = loaded ? start_up_warnings(*loaded) : std::vector<std::string>{};
  for (const Problem& warning : loaded ? loaded->warnings : std::vector<Problem>{})
    result["warnings"].push_back(warning.in(file.name));
  for (const Problem& problem : loaded ? std::vector<Problem>{} : loaded.error()) {
    result["errors"].push_back(
        {{"file", problem.position.file.empty() ? file.name : problem.position.file},
         {"line", problem.position.line},
         {"column", problem.position.column},
         {"message", problem.message}});
  }
  return result;
}

}  // namespace

Exit check(const CheckOptions& options) {
  Json results = Json::array();
  bool all_good = true;
  for (const ScenarioName& file : expand_folders(options.scenarios)) {
    all_good &= options.json ? results.emplace_back(check_as_json(file))["ok"].get<bool>()
                             : check_as_text(file);
  }
  if (options.json) fmt::print("{}", to_text(results));
  return all_good ? Exit::ok : Exit::bad_input;
}

}  // namespace ttyplc::cli
