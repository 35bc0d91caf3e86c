#pragma once

#include "devices/api/controller.hpp"

namespace ttyplc::sequencer {

/// Steps as a scenario writes them: {when: "start, not a_extended", outputs: a_extend, timeout:
/// 3s}.
const StepForm& step_form();

}  // namespace ttyplc::sequencer
