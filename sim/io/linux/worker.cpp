#include "sim/io/linux/worker.hpp"

#include <sys/eventfd.h>

#include <utility>

namespace ttyplc::io {

Worker::Worker(Loop& loop)
    : done_event_(::eventfd(0, EFD_NONBLOCK | EFD_CLOEXEC)),
      next_turn_(loop),
      // A job's handler may destroy watchers, so it must not run inside a watcher's own handler.
      watcher_(loop, done_event_.get(),
               [this] { next_turn_.soon([this] { finish_first_job(); }); }) {}

void Worker::add(Handler work, Handler on_done) {
  jobs_.push_back({std::move(work), std::move(on_done)});
  if (jobs_.size() == 1) start_first_job();
}

void Worker::start_first_job() {
  // Asio is built without threads, so this thread cannot post to the loop.
  thread_ = std::jthread([work = std::move(jobs_.front().work), event = done_event_.get()] {
    work();
    ::eventfd_write(event, 1);
  });
}

void Worker::finish_first_job() {
  if (eventfd_t count = 0; ::eventfd_read(done_event_.get(), &count) != 0) return;
  thread_.join();
  const Handler on_done = std::move(jobs_.front().on_done);
  jobs_.pop_front();
  if (!jobs_.empty()) start_first_job();
  on_done();
}

}  // namespace ttyplc::io
