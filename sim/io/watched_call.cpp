#include "sim/io/watched_call.hpp"

#include <algorithm>
#include <future>
#include <thread>
#include <utility>

#include "base/text.hpp"
#include "base/user_error.hpp"
#include "base/wall_clock.hpp"
#include "sim/io/client.hpp"

namespace ttyplc::io {
namespace {

/// The thread is detached, because nothing can interrupt its connect().
std::future<Response> start_call(WatchedCall call) {
  std::packaged_task<Response()> task([call = std::move(call)]() mutable {
    Client client(call.address, call.token);
    Response response =
        client.call(call.request.method, call.request.target, std::move(call.request.body));
    if (call.waits_for_end && response.status == 200) client.wait_for_end();
    return response;
  });
  std::future<Response> response = task.get_future();
  std::thread(std::move(task)).detach();
  return response;
}

bool is_ready_within(const std::future<Response>& response, Duration time) {
  return response.wait_for(time) == std::future_status::ready;
}

}  // namespace

Response WatchedCall::make(Duration longest_silence, std::optional<Duration> timeout) && {
  constexpr Duration probe_interval = 1s;
  const WatchedCall probe{address, token, {"GET", "/v1/points?name=time"}};
  const std::string place = to_string(address);
  const WallTime start = WallClock::now();
  const auto time_left = [&] {
    return timeout ? *timeout - (WallClock::now() - start) : Duration::max();
  };

  std::future<Response> response = start_call(std::move(*this));
  std::future<Response> sign_of_life;
  Duration silence{};
  while (!is_ready_within(response, std::min(probe_interval, time_left()))) {
    if (time_left() <= Duration{}) {
      throw UserError("the simulator at {} has not answered within the --timeout of {}", place,
                      format_duration(timeout.value_or(Duration{})));
    }
    silence += probe_interval;
    const bool is_alive = sign_of_life.valid() && is_ready_within(sign_of_life, {});
    if (is_alive) silence = {};
    if (is_alive || !sign_of_life.valid()) sign_of_life = start_call(probe);
    if (!timeout && silence >= longest_silence) {
      throw UserError(
          "the simulator at {} has not answered for {}. Is its process stopped? To wait longer, "
          "give --timeout",
          place, format_duration(longest_silence));
    }
  }
  return response.get();
}

}  // namespace ttyplc::io
