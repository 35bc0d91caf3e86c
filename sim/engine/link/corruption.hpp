#pragma once

#include <string>
#include <vector>

#include "sim/engine/active_faults.hpp"
#include "sim/engine/link/backlog.hpp"

// What line faults do to the bytes of a frame.
namespace ttyplc {

/// Lets each fault that picked the request have its way with the reply, and adds what they did to
/// the exchange's result.
Pacing spoil_reply(Exchange& exchange, ActiveFaults& faults, const LinkUnit& link);

/// A request as it would be received through this noise. Empty if it would come through whole.
std::vector<Character> through_noise(std::string_view request, ActiveFault& noise,
                                     const SerialFormat& format);

}  // namespace ttyplc
