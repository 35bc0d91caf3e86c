#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

// One function and one file for each verb. Options are passed as text. Each verb checks its own and
// throws UserError for bad input.
namespace ttyplc::cli {

/// If the command under test fails, its exit status is cast to this type too.
enum class Exit : std::uint8_t { ok = 0, failed = 1, bad_input = 2 };

/// The options that `run` and `test` share.
struct ReportOptions {
  std::optional<std::string> seed;
  std::optional<std::string> duration;
  std::optional<std::string> journal;
  std::optional<std::string> junit;
  std::optional<std::string> drill_report;
  std::vector<std::string> injections;
};

/// The options that `run` and `ctl` share.
struct ControlOptions {
  std::optional<std::string> address;
  std::optional<std::string> token;
};

struct RunOptions {
  std::string scenario = "demo";
  std::vector<std::string> ports;
  std::string speed = "1";
  std::string timing = "real";
  std::optional<std::string> ready_file;
  std::vector<std::string> fail_on;
  bool quiet = false;
  bool strict = false;
  bool no_shim = false;
  std::string program;  ///< how ttyplc was called, for the commands that it suggests
  ReportOptions report;
  ControlOptions control;
  std::vector<std::string> command;
};

struct TestOptions {
  std::vector<std::string> scenarios;
  ReportOptions report;
};

struct HuntOptions {
  std::optional<std::string> scenario;
  std::optional<std::string> replay;
  std::string budget = "2min";
  std::string speed = "1";
  std::string out = "ttyplc-findings";
  std::optional<std::string> duration;
  std::optional<std::string> patience;
  std::optional<std::string> jobs;
  std::optional<std::string> seed;
  std::optional<std::string> shard;
  std::optional<std::string> faults;
  std::optional<std::string> junit;
  std::vector<std::string> watch;
  std::vector<std::string> fail_on;
  bool no_pairs = false;
  bool strict = false;
  bool no_shim = false;
  bool json = false;
  std::vector<std::string> command;
};

struct CtlOptions {
  std::string verb;
  std::vector<std::string> operands;
  std::map<std::string, std::string> step_keys;  ///< within, reply and to
  ControlOptions control;
  std::optional<std::string> timeout;
  bool json = false;
};

struct CheckOptions {
  std::vector<std::string> scenarios;
  bool json = false;
};

struct ListOptions {
  std::string topic;
  std::string scenario;
  bool json = false;
};

struct HostOptions {
  std::string port;
  std::string action;
  std::vector<std::string> operands;
  std::map<std::string, std::string> settings;  ///< by the name of the model's parameter
  std::optional<std::string> tags;              ///< a scenario
  std::string timeout = "1s";
  bool has_echo = false;
  bool as_signed = false;
  bool in_hex = false;
  bool in_bcd = false;
};

Exit run(const RunOptions& options);
Exit test(const TestOptions& options);
Exit run_hunt(const HuntOptions& options);
Exit ctl(const CtlOptions& options);
/// Returns only if the inspector cannot be started.
Exit gui(char** arguments);
/// Returns only if the command cannot be started.
Exit exec(std::vector<std::string> command);
Exit schema();
Exit check(const CheckOptions& options);
Exit list(const ListOptions& options);
Exit show(const std::string& name);
Exit host(const HostOptions& options);

/// A table of the verbs of `ctl`, for its help.
std::string ctl_verbs();

/// Writes "ttyplc: …" to standard error.
void print_error(std::string_view message) noexcept;

}  // namespace ttyplc::cli
