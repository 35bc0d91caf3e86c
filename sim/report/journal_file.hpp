#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

#include "base/descriptor.hpp"
#include "sim/play/journal_history.hpp"
#include "sim/scenario/scenario.hpp"

namespace ttyplc::report {

/// The `--journal` file. It is opened at the first flush, so a run that fails to start does not
/// erase an older journal. With no path, it does nothing.
class JournalFile {
 public:
  /// What flush() does if the file is a pipe whose reader is slow.
  enum class SlowReader : std::uint8_t { wait, queue };

  JournalFile(std::optional<std::string> path, SlowReader slow_reader)
      : path_(std::move(path)), slow_reader_(slow_reader) {}

  /// Writes a heading, and then each new entry. This object must outlive the last entry.
  void follow(const Scenario& scenario, JournalHistory& history);
  void flush();
  /// Writes all that is queued. Gives up if the reader takes nothing for five seconds.
  void finish();
  /// Why the file is incomplete, or empty.
  [[nodiscard]] const std::string& error() const { return error_; }

 private:
  void open_file(const std::string& path);
  void write_queue(int timeout_ms);
  void give_up(std::string_view why);

  std::optional<std::string> path_;
  SlowReader slow_reader_;
  Descriptor file_;
  std::string queue_;
  std::size_t partial_line_ = 0;  ///< bytes written since the last line end
  std::size_t unflushed_ = 0;     ///< bytes queued since the last flush
  std::string error_;
};

}  // namespace ttyplc::report
