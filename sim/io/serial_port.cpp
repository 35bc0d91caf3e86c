#include "sim/io/serial_port.hpp"

#include <array>

#include <boost/asio/basic_serial_port.hpp>
#include <boost/asio/post.hpp>
#include <boost/asio/write.hpp>

#include "sim/io/asio.hpp"
#include "sim/io/system.hpp"

namespace ttyplc::io {
namespace {

/// Asio's serial port has no non-blocking calls, so this reads and writes through its own buffers.
class BufferedSerialPort final : public SerialPort {
 public:
  BufferedSerialPort(Loop& loop, Handle device, User user)
      : port_(executor_of(loop), device), user_(user) {}

  void set_format(const SerialFormat& format) override {
    configure_terminal(port_.native_handle(), format, user_);
  }

  [[nodiscard]] bool is_sending() override {
    return !output_.empty() || has_unsent_output(port_.native_handle());
  }

  void when_readable(Handler handler) override {
    if (!unread_.empty() || has_failed_) {
      asio::post(port_.get_executor(), lifetime_.guard(std::move(handler)));
      return;
    }
    port_.async_read_some(
        asio::buffer(input_),
        lifetime_.guard([this, handler = std::move(handler)](ErrorCode error, std::size_t size) {
          unread_ = {input_.data(), size};
          has_failed_ = error.failed();
          handler();
        }));
  }

  std::optional<std::size_t> read(std::span<char> buffer) override {
    if (has_failed_) return std::nullopt;
    if (unread_.empty() && has_unread_input(port_.native_handle())) {
      ErrorCode ignored;
      return port_.read_some(asio::buffer(buffer.data(), buffer.size()), ignored);
    }
    const std::size_t size = unread_.copy(buffer.data(), buffer.size());
    unread_.remove_prefix(size);
    return size;
  }

 private:
  static constexpr std::size_t buffer_size = 1024;

  std::size_t write_some(std::string_view bytes) override {
    if (!output_.empty() || bytes.empty()) return 0;
    output_ = bytes.substr(0, buffer_size);
    asio::async_write(port_, asio::buffer(output_), lifetime_.guard([this](ErrorCode, std::size_t) {
      output_.clear();
      if (on_writable_) std::exchange(on_writable_, nullptr)();
    }));
    return output_.size();
  }

  void when_writable(Handler handler) override { on_writable_ = std::move(handler); }

  std::array<char, buffer_size> input_{};
  std::string_view unread_;  ///< a part of input_
  std::string output_;       ///< what is being written
  asio::basic_serial_port<Executor> port_;
  User user_;
  Handler on_writable_;
  bool has_failed_ = false;
  Lifetime lifetime_;
};

}  // namespace

std::unique_ptr<SerialPort> open_serial_port(Loop& loop, const std::string& path,
                                             const SerialFormat& format, SerialPort::User user) {
  // Asio's own open() would change the settings of a port that another program has locked.
  return std::make_unique<BufferedSerialPort>(loop, open_serial_device(path, format, user), user);
}

}  // namespace ttyplc::io
