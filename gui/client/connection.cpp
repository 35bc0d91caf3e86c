#include "gui/client/connection.hpp"

#include "base/user_error.hpp"

namespace ttyplc::gui {

Connection::Connection(control::Address address, std::string token, std::function<void()> wake)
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

void Connection::ask(control::Request request, Listener listener) {
  const std::scoped_lock lock(mutex_);
  if (!loss_.empty()) return;
  listeners_.push_back(std::move(listener));
  requests_.push_back(std::move(request));
  has_work_.notify_one();
}

void Connection::deliver() {
  std::deque<control::Response> responses;
  {
    const std::scoped_lock lock(mutex_);
    responses.swap(responses_);
  }
  for (const control::Response& response : responses) {
    const Listener listener = std::move(listeners_.front());
    listeners_.pop_front();
    listener(response);
  }
}

std::string Connection::loss() const {
  const std::scoped_lock lock(mutex_);
  return loss_;
}

std::optional<control::Request> Connection::next_request() {
  std::unique_lock lock(mutex_);
  if (requests_.empty() && !responses_.empty()) wake_();
  has_work_.wait(lock, [this] { return is_closing_ || !requests_.empty(); });
  if (is_closing_) return std::nullopt;
  control::Request request = std::move(requests_.front());
  requests_.pop_front();
  return request;
}

void Connection::work(control::Address address, std::string token) try {
  auto client = std::make_unique<control::Client>(std::move(address), std::move(token));
  {
    const std::scoped_lock lock(mutex_);
    client_ = std::move(client);
  }
  while (auto request = next_request()) {
    control::Response response =
        client_->call(request->method, request->target, std::move(request->body));
    const std::scoped_lock lock(mutex_);
    responses_.push_back(std::move(response));
  }
} catch (const UserError& error) {
  const std::scoped_lock lock(mutex_);
  loss_ = error.what();
  wake_();
}

}  // namespace ttyplc::gui
