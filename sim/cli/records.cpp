#include "sim/cli/records.hpp"

#include <fcntl.h>
#include <poll.h>

#include <filesystem>
#include <tuple>

#include "base/files.hpp"
#include "base/text.hpp"
#include "base/user_error.hpp"
#include "base/wall_clock.hpp"
#include "sim/cli/folders.hpp"
#include "sim/io/linux/path_lock.hpp"
#include "sim/play/drill_report.hpp"
#include "sim/play/json_writer.hpp"
#include "sim/play/stored.hpp"
#include "sim/scenario/source.hpp"

namespace ttyplc::cli {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t bytes_for_each_flush = 65536;
constexpr std::size_t max_journal_backlog = std::size_t{8} << 20U;
constexpr int patience_with_pipe_ms = 5000;
constexpr std::size_t largest_retain_mib = 64;

bool is_same_file(const std::string& one, const std::string& other) {
  std::error_code ignored;
  if (fs::exists(one, ignored))
    return fs::is_regular_file(one, ignored) && fs::equivalent(one, other, ignored);
  return fs::absolute(one).lexically_normal() == fs::absolute(other).lexically_normal();
}

Result<Archive::Fields> read_retained(const std::string& path, const DeviceSpec& device) {
  auto stored = read_file(path, largest_retain_mib).and_then([](const std::string& text) {
    return unseal(retain_format, text);
  });
  if (!stored) return tl::unexpected(stored.error());
  if (stored->owner != device.model->name)
    return failure("it is of the model {}, and this one is {}", quote(stored->owner),
                   device.model->name);
  try {
    Archive trial(stored->state);
    device.model->build(device.settings, nullptr)->serialize_retained(trial);
  } catch (const Archive::Damage& damage) {
    return failure("it is damaged: {}", damage.what());
  }
  return std::move(stored->state);
}

}  // namespace

void check_outputs(const ReportOptions& options, const std::optional<std::string>& ready_file,
                   const std::string& scenario_name, const Scenario* scenario) {
  std::vector<std::string> taken;
  if (std::error_code ignored; fs::exists(scenario_name, ignored)) taken.push_back(scenario_name);
  if (scenario != nullptr) {
    for (const RetainSpec& retain : scenario->retains) taken.push_back(retain.path);
    for (const auto& [name, path] : scenario->files) taken.push_back(path);
  }
  const auto check = [&](std::string_view option, const std::optional<std::string>& path) {
    if (!path) return;
    if (*path == "-") throw UserError("{}: for standard output, write /dev/stdout", option);
    // As with `--junit *.yaml`, where the report's name was forgotten.
    if (std::error_code ignored; has_scenario_extension(*path) && fs::exists(*path, ignored))
      throw UserError("{}: {} looks like a scenario, and is left alone. Choose another file",
                      option, printable(*path));
    if (const auto good = check_writable(*path); !good)
      throw UserError("{}: {}", option, good.error());
    for (const std::string& other : taken) {
      if (is_same_file(*path, other))
        throw UserError("{}: this run needs {} for something else. Choose another file", option,
                        printable(*path));
    }
    taken.push_back(*path);
  };
  check("--journal", options.journal);
  check("--junit", options.junit);
  check("--report", options.drill_report);
  if (options.drill_report && scenario != nullptr && !scenario->drill)
    throw UserError("--report is for a drill, and this scenario has none");
  check("--ready", ready_file);
}

Result<void> save_drill_report(const ReportOptions& options, const Simulation& simulation) {
  if (!options.drill_report) return {};
  return drill_report(simulation, "", local_time())
      .and_then([&path = *options.drill_report](const std::string& html) {
        return write_whole(path, html);
      })
      .map_error([](const std::string& why) { return "--report: " + why; });
}

void JournalFile::follow(const Scenario& scenario, JournalHistory& history) {
  if (!path_) return;
  waiting_ += journal_heading(scenario) + '\n';
  history.read_with([this](const Record& record) {
    if (!trouble_.empty()) return;
    const std::string line = journal_line(record) + '\n';
    waiting_ += line;
    unflushed_ += line.size();
    if (unflushed_ > bytes_for_each_flush) flush();
  });
}

void JournalFile::flush() {
  unflushed_ = 0;
  if (pipe_ == Pipe::waited_for) {
    finish();
  } else {
    write_waiting(0);
    if (waiting_.size() > max_journal_backlog) give_up("it is not being read");
  }
}

void JournalFile::finish() {
  write_waiting(patience_with_pipe_ms);
  if (!waiting_.empty()) give_up("it is not being read");
}

void JournalFile::write_waiting(int patience_ms) {
  if (!path_ || waiting_.empty()) return;
  if (!file_.is_open()) {
    // A named pipe is opened to be read too, or this would fail until its reader has come.
    std::error_code ignored;
    const bool is_named_pipe = fs::is_fifo(fs::symlink_status(*path_, ignored));
    file_ = Descriptor(::open(
        path_->c_str(),
        (is_named_pipe ? O_RDWR : O_WRONLY) | O_CREAT | O_TRUNC | O_CLOEXEC | O_NOCTTY | O_NONBLOCK,
        0666));
  }
  if (!file_.is_open()) give_up(last_error());
  for (pollfd room{.fd = file_.get(), .events = POLLOUT};
       !waiting_.empty() && ::poll(&room, 1, patience_ms) > 0;) {
    const ssize_t size = ::write(file_.get(), waiting_.data(), waiting_.size());
    if (size < 0 && errno != EAGAIN) {
      give_up(last_error());
      // What there is of it stays readable.
      std::ignore =
          ::ftruncate(file_.get(), ::lseek(file_.get(), -static_cast<off_t>(half_line_), SEEK_CUR));
    }
    const std::string_view written(waiting_.data(),
                                   static_cast<std::size_t>(std::max<ssize_t>(size, 0)));
    const std::size_t line_end = written.rfind('\n');
    half_line_ = line_end == std::string_view::npos ? half_line_ + written.size()
                                                    : written.size() - line_end - 1;
    waiting_.erase(0, written.size());
  }
}

void JournalFile::give_up(std::string_view why) {
  trouble_ = fmt::format("--journal: cannot write {}, so it stops short: {}",
                         printable(path_.value_or("")), why);
  path_.reset();
  waiting_ = {};
}

RetainFiles::RetainFiles(Scenario& scenario) {
  for (const RetainSpec& spec : scenario.retains) {
    DeviceSpec& device = scenario.world.devices.at(spec.device);
    if (const auto good = check_writable(spec.path); !good)
      throw UserError("{}: retain: {}", device.name, good.error());
    Descriptor claim = io::lock_path(fs::weakly_canonical(fs::absolute(spec.path)));
    if (!claim.is_open())
      throw UserError("{}: retain: {} is in use by a running ttyplc. Give each its own",
                      device.name, printable(spec.path));
    if (std::error_code ignored; fs::exists(spec.path, ignored)) {
      auto retained = read_retained(spec.path, device);
      if (!retained) {
        throw UserError(
            "{}: retain: cannot use {}: {}. It is left alone: move it away to start afresh",
            device.name, printable(spec.path), retained.error());
      }
      device.retained = std::move(*retained);
    }
    files_.push_back({spec, device.retained, std::move(claim)});
  }
}

Result<void> RetainFiles::save(World& world) {
  Result<void> result;
  for (File& file : files_) {
    const Device& device = world.devices().at(file.spec.device);
    Archive archive;
    device.controller().serialize_retained(archive);
    Stored stored{std::string(device.spec().model->name), archive.take()};
    if (stored.state == file.saved) continue;
    if (const auto done = write_whole(file.spec.path, seal(retain_format, stored))) {
      file.saved = std::move(stored.state);
    } else {
      result = failure("{}: retain: {}", device.name(), done.error());
    }
  }
  return result;
}

}  // namespace ttyplc::cli
