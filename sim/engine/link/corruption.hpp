#pragma once

// What line faults do to the bytes of a frame.

#include <string>
#include <string_view>
#include <vector>

#include "devices/api/endpoint.hpp"
#include "sim/engine/active_faults.hpp"
#include "sim/engine/link/delay_queue.hpp"

namespace ttyplc {

/// Changes a reply's bytes or its delay. Returns what was done, in words; empty if nothing was.
/// `pause` is the time from the end of the request to the start of the reply.
std::string corrupt_reply(std::string& bytes, ReplyDelay& delay, ActiveFault& fault, Endpoint& from,
                          Duration pause);

/// A request as it is received through this noise. Empty if no character is damaged.
std::vector<Character> through_noise(std::string_view request, ActiveFault& noise,
                                     const SerialFormat& format);

}  // namespace ttyplc
