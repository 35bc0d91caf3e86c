#pragma once

#include "devices/api/model.hpp"

namespace ttyplc::sequencer {

/// Reads a step from a scenario, such as {when: start, outputs: a_extend, timeout: 3s}.
const StepForm& step_form();

}  // namespace ttyplc::sequencer
