#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "sim/engine/spec.hpp"
#include "sim/play/review/finding.hpp"

// All times here are virtual, and count from the start of the trial.
namespace ttyplc::hunt {

struct LoggedFrame {
  Duration time{};  ///< when its reply started. Unlike `world_time`, it never jumps
  Instant world_time;
  std::uint64_t number = 0;  ///< in the journal
  PortIndex port;
  Exchange exchange;

  [[nodiscard]] const Access& access() const { return exchange.access; }
  /// Whether the host sent it, and it is not just an acknowledgement.
  [[nodiscard]] bool is_request() const;
  [[nodiscard]] bool is_write() const {
    return is_request() && access().writes && !access().touches.empty();
  }
  /// The same for requests with the same port and command.
  [[nodiscard]] std::string command() const;
  /// The same for those that have the same addresses too.
  [[nodiscard]] std::string kind() const;
  /// The same for those of one kind that have moved the same values.
  [[nodiscard]] std::string kind_with_values() const;

  [[nodiscard]] Duration request_start(const WorldSpec& world) const;
  [[nodiscard]] Duration reply_end(const WorldSpec& world) const;
  /// It is detached.
  [[nodiscard]] Record to_record(const WorldSpec& world) const;

  void serialize(Archive& archive);
};

struct PrintedLine {
  Duration time{};
  std::string text;
  bool is_from_file = false;  ///< a watched file's. It has the time of the trial's end

  void serialize(Archive& archive);
};

/// When one of the trial's faults first fired.
struct Firing {
  std::size_t fault = 0;  ///< its index in the trial
  std::size_t frame = 0;  ///< the index of the next frame in the log
  Duration time{};

  void serialize(Archive& archive);
};

/// A finding of the review, with its frames by their numbers.
struct LoggedFinding {
  Finding finding;
  std::vector<std::uint64_t> frames;

  void serialize(Archive& archive);
};

/// All that happened in one trial.
struct TrialLog {
  enum class Ending : std::uint8_t {
    exited,
    time_up,  ///< the host never ends, and has been watched for long enough
    silent,   ///< it has stopped sending
    refused,  ///< it goes on sending a request that the PLC no longer serves
    overdue,  ///< it goes on, and should have ended long ago
    rule,     ///< a rule of the scenario ended the run
    error,    ///< the trial could not be run
  };

  std::vector<LoggedFrame> frames;
  std::vector<PrintedLine> output;
  std::vector<Firing> firings;  ///< in the order of time
  bool has_all_frames = true;   ///< false if there were too many to keep
  bool has_all_output = true;
  bool is_steered = false;  ///< the host has acted through the control API too

  Ending ending = Ending::error;
  int status = 0;  ///< if it exited
  bool has_died_of_signal = false;
  Duration length{};
  std::string broken_rule;
  bool is_rule_of_end = false;  ///< a `finally`, or a step that was left unfinished
  std::string error;
  std::vector<LoggedFinding> findings;

  /// Whether the host has failed in a way that needs no judge.
  [[nodiscard]] bool has_failed() const;
  /// The index of the first request at or after this frame. Or, failing that, the number of frames.
  [[nodiscard]] std::size_t next_request(std::size_t from) const;
  /// When the host next sent or printed something, or ended.
  [[nodiscard]] Duration reaction_after(std::size_t frame, const WorldSpec& world) const;
  /// How many requests the PLC carried out whose kind, with or without values, is this.
  [[nodiscard]] std::size_t count_carried_out(const std::string& kind) const;

  [[nodiscard]] std::string to_bytes();
  static TrialLog from_bytes(std::string_view bytes);

 private:
  void serialize(Archive& archive);
};

}  // namespace ttyplc::hunt
