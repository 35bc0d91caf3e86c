#include "sim/runtime/retain_files.hpp"

#include <filesystem>
#include <utility>

#include "base/files.hpp"
#include "base/text.hpp"
#include "base/user_error.hpp"
#include "sim/io/linux/path_lock.hpp"
#include "sim/play/stored.hpp"

namespace ttyplc::runtime {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t max_retain_mib = 64;

Result<Archive::Fields> read_retained(const std::string& path, const DeviceSpec& device) {
  auto stored = read_file(path, max_retain_mib).and_then([](const std::string& text) {
    return unseal(retain_format, text);
  });
  if (!stored) return tl::unexpected(stored.error());
  if (stored->owner != device.model->name)
    return failure("it is of the model {}, and this one is {}", quote(stored->owner),
                   device.model->name);
  try {
    Archive trial(stored->state);
    device.model->build(device, nullptr)->serialize_retained(trial);
  } catch (const Archive::Damage& damage) {
    return failure("it is damaged: {}", damage.what());
  }
  return std::move(stored->state);
}

void load_retained(const std::string& path, DeviceSpec& device) {
  if (std::error_code ignored; !fs::exists(path, ignored)) return;
  auto retained = read_retained(path, device);
  if (!retained) {
    throw UserError(
        "{}: retain: cannot use {}: {}. It is left alone: move it away to start without it",
        device.name, printable(path), retained.error());
  }
  device.retained = std::move(*retained);
}

}  // namespace

void use_retained_once(Scenario& scenario) {
  for (const RetainSpec& spec : std::exchange(scenario.retains, {}))
    load_retained(spec.path, scenario.world.devices.at(spec.device));
}

RetainFiles::RetainFiles(Scenario& scenario) {
  for (const RetainSpec& spec : scenario.retains) {
    DeviceSpec& device = scenario.world.devices.at(spec.device);
    if (const auto good = check_writable(spec.path); !good)
      throw UserError("{}: retain: {}", device.name, good.error());
    Descriptor lock = io::lock_path(fs::weakly_canonical(fs::absolute(spec.path)));
    if (!lock.is_open())
      throw UserError("{}: retain: {} is in use by a running ttyplc. Give each run its own file",
                      device.name, printable(spec.path));
    load_retained(spec.path, device);
    files_.push_back({spec, device.retained, std::move(lock)});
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
    if (const auto done = replace_file(file.spec.path, seal(retain_format, stored))) {
      file.saved = std::move(stored.state);
    } else {
      result = failure("{}: retain: {}", device.name(), done.error());
    }
  }
  return result;
}

}  // namespace ttyplc::runtime
