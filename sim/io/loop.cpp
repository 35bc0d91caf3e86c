#include "sim/io/loop.hpp"

#include <boost/asio/basic_waitable_timer.hpp>
#include <boost/asio/io_context.hpp>
#include <boost/asio/posix/basic_stream_descriptor.hpp>

namespace ttyplc::io {
namespace {

namespace asio = boost::asio;
using Executor = asio::io_context::executor_type;
using Stream = asio::posix::basic_stream_descriptor<Executor>;

/// Asio cannot cancel a handler whose event has already come.
auto while_alive(std::weak_ptr<void> owner, Loop::Handler handler) {
  return [owner = std::move(owner), handler = std::move(handler)](boost::system::error_code error) {
    if (!error && !owner.expired()) handler();
  };
}

}  // namespace

struct Loop::State {
  asio::io_context context{1};
};

Loop::Loop() : state_(std::make_unique<State>()) {}
Loop::~Loop() = default;

void Loop::run_one() { state_->context.run_one(); }
void Loop::poll() { state_->context.poll_one(); }

struct Readiness::State {
  Stream stream;
};

Readiness::Readiness(Loop& loop, int descriptor)
    : state_(std::make_shared<State>(Stream(loop.state_->context, descriptor))) {}

Readiness::~Readiness() { state_->stream.release(); }

void Readiness::when_readable(Loop::Handler handler) {
  state_->stream.async_wait(Stream::wait_read, while_alive(state_, std::move(handler)));
}

void Readiness::when_writable(Loop::Handler handler) {
  state_->stream.async_wait(Stream::wait_write, while_alive(state_, std::move(handler)));
}

struct Timer::State {
  explicit State(asio::io_context& context) : timer(context) {}

  asio::basic_waitable_timer<WallClock, asio::wait_traits<WallClock>, Executor> timer;
};

Timer::Timer(Loop& loop) : state_(std::make_shared<State>(loop.state_->context)) {}

void Timer::at(WallTime time, Loop::Handler handler) {
  state_->timer.expires_at(time);
  state_->timer.async_wait(while_alive(state_, std::move(handler)));
}

WallTime Timer::expiry() const { return state_->timer.expiry(); }

}  // namespace ttyplc::io
