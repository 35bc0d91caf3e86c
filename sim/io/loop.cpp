#include "sim/io/loop.hpp"

#include <boost/asio/basic_waitable_timer.hpp>

#include "sim/io/asio.hpp"

namespace ttyplc::io {

Loop::Loop() : state_(std::make_unique<State>()) {
  // Otherwise Asio would stop the loop for good at the first moment when nothing is waiting.
  executor_of(*this).on_work_started();
}

Loop::~Loop() = default;

void Loop::run_one() { state_->context.run_one(); }
void Loop::poll() { state_->context.poll_one(); }

struct Timer::State {
  explicit State(const Executor& executor) : timer(executor) {}

  asio::basic_waitable_timer<WallClock, asio::wait_traits<WallClock>, Executor> timer;
};

Timer::Timer(Loop& loop) : state_(std::make_shared<State>(executor_of(loop))) {}

void Timer::at(WallTime time, Handler handler) {
  state_->timer.expires_at(time);
  state_->timer.async_wait(
      [state = std::weak_ptr(state_), handler = std::move(handler)](ErrorCode error) {
        if (!error && !state.expired()) handler();
      });
}

WallTime Timer::expiry() const { return state_->timer.expiry(); }

}  // namespace ttyplc::io
