#pragma once

#include <vector>

#include "base/descriptor.hpp"
#include "sim/engine/world.hpp"
#include "sim/scenario/scenario.hpp"

namespace ttyplc::runtime {

/// Gives each device its retained memory, and takes the files out of the scenario, so that no run
/// changes them. Throws UserError.
void use_retained_once(Scenario& scenario);

/// The devices' `retain:` files, which keep battery-backed memory from one run to the next.
class RetainFiles {
 public:
  /// Locks the files and reads them into the scenario. Throws UserError for a damaged file, and
  /// does not change it.
  explicit RetainFiles(Scenario& scenario);

  /// Writes the files whose memory has changed.
  Result<void> save(World& world);

 private:
  struct File {
    RetainSpec spec;
    Archive::Fields saved;
    Descriptor lock;
  };

  std::vector<File> files_;
};

}  // namespace ttyplc::runtime
