#include "gui/client/connection.hpp"

#include "base/user_error.hpp"

namespace ttyplc::gui {

Connection::Connection(SocketAddress address, std::string token, std::function<void()> wake)
    : wake_(std::move(wake)),
      thread_(&Connection::work, this, std::move(address), std::move(token)) {}

Connection::~Connection() {
  {
    const std::scoped_lock lock(mutex_);
    is_closing_ = true;
    if (client_) client_->interrupt();
  }
  has_work_.notify_one();
  thread_.join();
}

void Connection::ask(io::Request request, Listener listener) {
  const std::scoped_lock lock(mutex_);
  if (!disconnect_reason_.empty()) return;
  listeners_.push_back(std::move(listener));
  requests_.push_back(std::move(request));
  has_work_.notify_one();
}

void Connection::deliver() {
  std::deque<io::Response> responses;
  {
    const std::scoped_lock lock(mutex_);
    responses.swap(responses_);
  }
  for (const io::Response& response : responses) {
    const Listener listener = std::move(listeners_.front());
    listeners_.pop_front();
    listener(response);
  }
}

WallClock::duration Connection::time_waited() const {
  const std::scoped_lock lock(mutex_);
  return waiting_since_ ? WallClock::now() - *waiting_since_ : WallClock::duration::zero();
}

std::string Connection::disconnect_reason() const {
  const std::scoped_lock lock(mutex_);
  return disconnect_reason_;
}

std::optional<io::Request> Connection::next_request() {
  std::unique_lock lock(mutex_);
  waiting_since_.reset();
  if (requests_.empty() && !responses_.empty()) wake_();
  has_work_.wait(lock, [this] { return is_closing_ || !requests_.empty(); });
  if (is_closing_) return std::nullopt;
  io::Request request = std::move(requests_.front());
  requests_.pop_front();
  waiting_since_ = WallClock::now();
  return request;
}

void Connection::work(SocketAddress address, std::string token) try {
  auto client = std::make_unique<io::Client>(std::move(address), std::move(token));
  {
    const std::scoped_lock lock(mutex_);
    client_ = std::move(client);
  }
  while (auto request = next_request()) {
    io::Response response =
        client_->call(request->method, request->target, std::move(request->body));
    const std::scoped_lock lock(mutex_);
    responses_.push_back(std::move(response));
  }
} catch (const UserError& error) {
  const std::scoped_lock lock(mutex_);
  disconnect_reason_ = error.what();
  wake_();
}

}  // namespace ttyplc::gui
