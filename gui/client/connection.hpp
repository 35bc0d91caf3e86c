#pragma once

#include <condition_variable>
#include <deque>
#include <functional>
#include <mutex>
#include <optional>
#include <thread>

#include "base/wall_clock.hpp"
#include "sim/io/client.hpp"

namespace ttyplc::gui {

/// Talks to a simulator on a thread of its own, so that a slow one never freezes the window.
/// Requests go in order, and their answers are handed over in deliver().
class Connection {
 public:
  using Listener = std::function<void(const io::Response&)>;

  /// `wake` is called, on the other thread, when there is something to deliver.
  Connection(SocketAddress address, std::string token, std::function<void()> wake);
  Connection(const Connection&) = delete;
  Connection& operator=(const Connection&) = delete;
  ~Connection();

  void ask(io::Request request, Listener listener);
  void deliver();
  [[nodiscard]] bool is_idle() const { return listeners_.empty(); }
  /// How long the simulator has kept the current request waiting. A slow frame does not add to it.
  [[nodiscard]] WallClock::duration time_waited() const;
  /// Why the connection has ended, or empty.
  [[nodiscard]] std::string disconnect_reason() const;

 private:
  void work(SocketAddress address, std::string token);
  std::optional<io::Request> next_request();

  std::function<void()> wake_;
  std::deque<Listener> listeners_;

  // Shared with the thread.
  mutable std::mutex mutex_;
  std::condition_variable has_work_;
  std::unique_ptr<io::Client> client_;
  std::deque<io::Request> requests_;
  std::deque<io::Response> responses_;
  std::string disconnect_reason_;
  std::optional<WallTime> waiting_since_ = WallClock::now();  ///< at first, for the connection
  bool is_closing_ = false;

  std::thread thread_;
};

}  // namespace ttyplc::gui
