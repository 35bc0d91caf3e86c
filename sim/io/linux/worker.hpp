#pragma once

#include <deque>
#include <thread>

#include "base/descriptor.hpp"
#include "sim/io/linux/descriptor_watcher.hpp"

namespace ttyplc::io {

/// Does slow work on another thread, one job at a time, so that the loop goes on. The thread exists
/// only during a job.
class Worker {
 public:
  /// Throws UserError.
  explicit Worker(Loop& loop);

  /// `work` must not throw, and must touch nothing that the loop's thread changes. `on_done` is
  /// called on the loop.
  void add(Handler work, Handler on_done);

 private:
  struct Job {
    Handler work;
    Handler on_done;
  };

  void start_first_job();
  void finish_first_job();

  Descriptor done_event_;
  Timer next_turn_;
  DescriptorWatcher watcher_;
  std::deque<Job> jobs_;
  std::jthread thread_;  ///< last, so that it has ended before the rest is destroyed
};

}  // namespace ttyplc::io
