#include "base/json.hpp"
#include "base/text.hpp"
#include "sim/cli/options.hpp"
#include "sim/cli/verbs.hpp"
#include "sim/scenario/scenario_files.hpp"

namespace ttyplc::cli {
namespace {

bool check_as_text(const std::string& name) {
  const auto scenario = load_or_print_problems(name);
  if (scenario) {
    fmt::print("{}: ok, {} on {}\n", printable(name),
               counted(scenario->world.devices.size(), "device"),
               counted(scenario->lines.size(), "port"));
  }
  return scenario.has_value();
}

bool check_as_json(Json& results, const std::string& name) {
  const Loaded loaded = load_and_warn(name);
  Json errors = Json::array();
  for (const Problem& problem : loaded ? std::vector<Problem>{} : loaded.error()) {
    errors.push_back({{"file", problem.other_file.empty() ? name : problem.other_file},
                      {"line", problem.position.line},
                      {"column", problem.position.column},
                      {"message", problem.message}});
  }
  results.push_back({{"scenario", name}, {"ok", loaded.has_value()}, {"errors", errors}});
  return loaded.has_value();
}

}  // namespace

Exit check(const CheckOptions& options) {
  Json results = Json::array();
  bool all_good = true;
  for (const std::string& name : expand_folders(options.scenarios)) {
    all_good &= options.json ? check_as_json(results, name) : check_as_text(name);
  }
  if (options.json) fmt::print("{}", to_text(results));
  return all_good ? Exit::ok : Exit::bad_input;
}

}  // namespace ttyplc::cli
