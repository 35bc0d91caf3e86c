#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <vector>

// One function and one file for each verb. Options stay as typed: each verb checks its own, and
// throws UserError for bad input.
namespace ttyplc::cli {

enum class Exit : std::uint8_t { ok = 0, failed = 1, bad_input = 2 };

struct RunOptions {
  std::string scenario = "demo";
  std::vector<std::string> ports;
  std::string speed = "1";
  std::string timing = "real";
  std::optional<std::string> seed;
  std::optional<std::string> duration;
  std::optional<std::string> ready_file;
  bool quiet = false;
  std::string program;  ///< how ttyplc was called, for the commands that it suggests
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
  std::string timeout = "1s";
  bool as_signed = false;
  bool in_hex = false;
  bool in_bcd = false;
};

Exit run(const RunOptions& options);
Exit check(const CheckOptions& options);
Exit list(const ListOptions& options);
Exit show(const std::string& name);
Exit host(const HostOptions& options);

}  // namespace ttyplc::cli
