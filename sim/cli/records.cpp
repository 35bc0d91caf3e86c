#include "sim/cli/records.hpp"

#include <fcntl.h>

#include <filesystem>

#include "devices/core/text.hpp"
#include "sim/cli/files.hpp"
#include "sim/play/json_writer.hpp"
#include "sim/play/stored.hpp"
#include "sim/scenario/source.hpp"

namespace ttyplc::cli {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t most_bytes_waiting = 65536;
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
    device.model->build(device.settings)->keep_retained(trial);
  } catch (const Archive::Damage& damage) {
    return failure("it is damaged: {}", damage.what());
  }
  return std::move(stored->state);
}

}  // namespace

void check_outputs(const ReportOptions& options, const std::string& scenario_name,
                   const Scenario* scenario) {
  std::vector<std::string> taken;
  if (std::error_code ignored; fs::exists(scenario_name, ignored)) taken.push_back(scenario_name);
  if (scenario != nullptr) {
    for (const RetainSpec& retain : scenario->retains) taken.push_back(retain.path);
  }
  const auto check = [&](std::string_view option, const std::optional<std::string>& path) {
    if (!path) return;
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
}

void JournalFile::follow(const Scenario& scenario, Logbook& logbook) {
  if (!path_) return;
  waiting_ += journal_heading(scenario) + '\n';
  logbook.read_with([this](const Record& record) {
    (waiting_ += journal_line(record)) += '\n';
    if (waiting_.size() > most_bytes_waiting) flush();
  });
}

void JournalFile::flush() {
  if (path_ && trouble_.empty() && !waiting_.empty()) {
    if (!file_.is_open())
      file_ = Descriptor(
          ::open(path_->c_str(), O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC | O_NOCTTY, 0666));
    if (!file_.is_open() || !write_all(file_.get(), waiting_))
      trouble_ = fmt::format("--journal: cannot write {}, so it stops short: {}", printable(*path_),
                             last_error());
  }
  waiting_.clear();
}

RetainFiles::RetainFiles(Scenario& scenario) {
  for (const RetainSpec& spec : scenario.retains) {
    DeviceSpec& device = scenario.world.devices.at(spec.device);
    if (const auto good = check_writable(spec.path); !good)
      throw UserError("{}: retain: {}", device.name, good.error());
    if (std::error_code ignored; fs::exists(spec.path, ignored)) {
      auto retained = read_retained(spec.path, device);
      if (!retained) {
        throw UserError("{}: retain: {} is left as it is, as {}. Move it away to start afresh",
                        device.name, printable(spec.path), retained.error());
      }
      device.retained = std::move(*retained);
    }
    files_.push_back({spec, device.retained});
  }
}

Result<void> RetainFiles::save(World& world) {
  Result<void> result;
  for (File& file : files_) {
    Device& device = world.devices().at(file.spec.device);
    Archive archive;
    device.controller().keep_retained(archive);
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
