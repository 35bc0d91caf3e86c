#include "sim/report/journal_file.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <algorithm>
#include <filesystem>
#include <tuple>

#include "base/text.hpp"
#include "base/user_error.hpp"
#include "sim/report/journal_json.hpp"

namespace ttyplc::report {
namespace {

constexpr std::size_t flush_threshold = 65536;
constexpr std::size_t max_queued_journal = std::size_t{8} << 20U;
constexpr int reader_timeout_ms = 5000;

}  // namespace

void JournalFile::follow(const Scenario& scenario, JournalHistory& history) {
  if (!path_) return;
  queue_ += journal_heading(scenario) + '\n';
  history.read_with([this](const Record& record) {
    if (!error_.empty()) return;
    const std::string line = journal_line(record) + '\n';
    queue_ += line;
    unflushed_ += line.size();
    if (unflushed_ > flush_threshold) flush();
  });
}

void JournalFile::flush() {
  unflushed_ = 0;
  if (slow_reader_ == SlowReader::wait) {
    finish();
  } else {
    write_queue(0);
    if (queue_.size() > max_queued_journal) give_up("it is not being read");
  }
}

void JournalFile::finish() {
  write_queue(reader_timeout_ms);
  if (!queue_.empty()) give_up("it is not being read");
}

void JournalFile::open_file(const std::string& path) {
  // Opening a named pipe for writing alone fails until it has a reader.
  std::error_code ignored;
  const int access = is_fifo(std::filesystem::symlink_status(path, ignored)) ? O_RDWR : O_WRONLY;
  file_ = Descriptor(
      ::open(path.c_str(), access | O_CREAT | O_TRUNC | O_CLOEXEC | O_NOCTTY | O_NONBLOCK, 0666));
  if (!file_.is_open()) give_up(last_error());
}

void JournalFile::write_queue(int timeout_ms) {
  if (!path_ || queue_.empty()) return;
  if (!file_.is_open()) open_file(*path_);
  while (!queue_.empty() && wait_until_writable(file_.get(), timeout_ms)) {
    const ssize_t size = ::write(file_.get(), queue_.data(), queue_.size());
    if (size < 0 && errno != EAGAIN) {
      give_up(last_error());
      // Remove the unfinished last line, so that the file is still valid JSON Lines.
      std::ignore = ::ftruncate(file_.get(),
                                ::lseek(file_.get(), -static_cast<off_t>(partial_line_), SEEK_CUR));
    }
    const std::string_view written(queue_.data(),
                                   static_cast<std::size_t>(std::max<ssize_t>(size, 0)));
    const std::size_t line_end = written.rfind('\n');
    partial_line_ = line_end == std::string_view::npos ? partial_line_ + written.size()
                                                       : written.size() - line_end - 1;
    queue_.erase(0, written.size());
  }
}

void JournalFile::give_up(std::string_view why) {
  error_ = fmt::format("--journal: cannot write {}, so it stops short: {}",
                       printable(path_.value_or("")), why);
  path_.reset();
  queue_ = {};
}

}  // namespace ttyplc::report
