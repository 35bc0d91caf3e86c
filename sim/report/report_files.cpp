#include "sim/report/report_files.hpp"

#include <filesystem>
#include <tuple>
#include <utility>

#include "base/files.hpp"
#include "base/text.hpp"
#include "base/user_error.hpp"
#include "sim/report/junit.hpp"
#include "sim/scenario/scenario_files.hpp"

namespace ttyplc::report {
namespace {

namespace fs = std::filesystem;

bool is_same_file(const std::string& one, const std::string& other) {
  std::error_code ignored;
  if (fs::exists(one, ignored))
    return fs::is_regular_file(one, ignored) && fs::equivalent(one, other, ignored);
  return fs::absolute(one).lexically_normal() == fs::absolute(other).lexically_normal();
}

bool looks_like_junit(const std::string& path) {
  constexpr std::size_t max_mib = 64;
  const std::string text = read_file(path, max_mib).value_or("?");
  return text.empty() || lower(fs::path(path).extension().string()) == ".xml" ||
         text.substr(0, 200).find("<testsuite") != std::string::npos;
}

Result<void> naming_option(std::string_view option, const Result<void>& result) {
  if (!result) return failure("{}: {}", option, result.error());
  return {};
}

}  // namespace

void ReportFiles::check(const std::string& scenario_name, const Scenario* scenario) {
  std::vector<std::string> in_use;
  if (std::error_code ignored; fs::exists(scenario_name, ignored)) in_use.push_back(scenario_name);
  if (scenario != nullptr) {
    for (const RetainSpec& retain : scenario->retains) in_use.push_back(retain.path);
    for (const auto& [name, path] : scenario->files) in_use.push_back(path);
  }
  const auto check_file = [&](std::string_view option, const std::optional<std::string>& path) {
    if (!path) return;
    if (*path == "-") throw UserError("{}: for standard output, write /dev/stdout", option);
    // This happens with `--junit *.yaml`, when the user forgets the report's name.
    if (std::error_code ignored; has_scenario_extension(*path) && fs::exists(*path, ignored))
      throw UserError("{}: {} looks like a scenario, and is left alone. Choose another file",
                      option, printable(*path));
    value_of(option, check_writable(*path));
    for (const std::string& other : in_use) {
      if (is_same_file(*path, other))
        throw UserError("{}: this run needs {} for something else. Choose another file", option,
                        printable(*path));
    }
    in_use.push_back(*path);
  };
  check_file("--journal", journal);
  try {
    check_file("--junit", junit);
  } catch (const UserError&) {
    junit.reset();
    throw;
  }
  check_file("--report", drill_report);
  if (drill_report && scenario != nullptr && !scenario->drill)
    throw UserError("--report is for a drill, and this scenario has none");
  check_file("--ready", ready);
}

Result<void> ReportFiles::write_junit(const std::vector<Verdict>& verdicts) const {
  if (!junit) return {};
  return naming_option("--junit", replace_file(*junit, to_junit(verdicts)));
}

void ReportFiles::write_junit_error(const std::string& scenario_name, std::string error) const {
  std::error_code ignored;
  if (!junit || *junit == "-" ||
      (fs::is_regular_file(*junit, ignored) && !looks_like_junit(*junit)))
    return;
  // The first error is the one to report.
  std::ignore = write_junit({Verdict::of_error(scenario_name, std::move(error))});
}

void ReportFiles::invalidate_junit(const std::string& scenario_name) const {
  // Standard output may be a file too, and must get only one report.
  if (std::error_code ignored;
      junit && !junit->starts_with("/dev/") && fs::is_regular_file(*junit, ignored))
    write_junit_error(scenario_name, "ttyplc was ended before the run had a verdict");
}

Result<void> ReportFiles::write_drill_report(const Verdict& verdict) const {
  if (!drill_report) return {};
  if (!verdict.drill_html) return failure("--report: {}", verdict.drill_html.error());
  return naming_option("--report", replace_file(*drill_report, *verdict.drill_html));
}

Result<void> ReportFiles::write_ready(const Addresses& addresses) const {
  if (!ready) return {};
  return naming_option(
      "--ready", replace_file(*ready, to_ready_json(addresses), Durability::until_power_fails));
}

}  // namespace ttyplc::report
