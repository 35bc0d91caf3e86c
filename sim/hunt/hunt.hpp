#pragma once

#include <string_view>

#include "sim/hunt/hunt_result.hpp"
#include "sim/hunt/hunt_spec.hpp"
#include "sim/io/linux/signals.hpp"

namespace ttyplc::hunt {

class Progress : public Interface {
 public:
  /// Something to tell once.
  virtual void on_news(std::string_view text) = 0;
  /// How far the hunt has come. It is called several times a second.
  virtual void on_status(std::string_view text) = 0;
};

/// Learns what the host does with no fault, tries faults on it, and confirms what goes wrong.
/// `signals` must have been made for child processes. Throws UserError, also if the host fails
/// with no fault.
HuntResult run_hunt(const HuntSpec& spec, const io::Signals& signals, Progress& progress);

}  // namespace ttyplc::hunt
