#pragma once

#include <memory>
#include <utility>

#include <boost/asio/io_context.hpp>

#include "sim/io/loop.hpp"

// For the source files of sim/io only.
namespace ttyplc::io {

namespace asio = boost::asio;
using ErrorCode = boost::system::error_code;
using Executor = asio::io_context::executor_type;

struct Loop::State {
  asio::io_context context{1};
};

inline Executor executor_of(Loop& loop) { return loop.state().context.get_executor(); }

/// Asio still calls a handler whose object has been destroyed. Make this a member of the object,
/// and wrap each handler with guard() to skip such calls.
class Lifetime {
 public:
  template <class Function>
  [[nodiscard]] auto guard(Function function) const {
    return [token = std::weak_ptr(token_), function = std::move(function)](auto... results) {
      if (!token.expired()) function(results...);
    };
  }

 private:
  std::shared_ptr<char> token_ = std::make_shared<char>();
};

}  // namespace ttyplc::io
