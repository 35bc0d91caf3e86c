// A real serial port, with a real host at the far end of its cable.

#include <algorithm>
#include <filesystem>

#include "base/text.hpp"
#include "base/user_error.hpp"
#include "base/wall_clock.hpp"
#include "sim/io/serial_port.hpp"
#include "sim/ports/channel.hpp"
#include "sim/ports/error_marks.hpp"
#include "sim/ports/port_kinds.hpp"

namespace ttyplc {
namespace {

constexpr Duration retry_interval = 250ms;

class AdapterPort final : public Port {
 public:
  AdapterPort(io::Loop& loop, std::string path, Listener& listener)
      : loop_(loop), path_(std::move(path)), listener_(listener) {
    open();
  }

  [[nodiscard]] std::string address() const override { return path_; }
  [[nodiscard]] bool is_listening() const override { return channel_ != nullptr; }
  [[nodiscard]] bool has_own_wire() const override { return true; }

  void deliver(std::string_view bytes) override {
    sending_until_ =
        std::max(sending_until_, WallClock::now()) + (format_.character_time() * std::ssize(bytes));
    channel_->write(bytes);
  }

  void resume() override {
    if (!channel_) return;
    follow_format();
    channel_->resume();
  }

  void read_remaining() override {
    if (channel_) channel_->read_remaining();
  }

  void unplug() override {
    channel_.reset();
    device_.reset();
  }

  void plug_in() override {
    if (channel_ || WallClock::now() < next_try_) return;
    try {
      open();
      if (!std::exchange(last_warning_, "").empty())
        listener_.on_warning(printable(path_) + " is back");
    } catch (const UserError& error) {
      next_try_ = WallClock::now() + retry_interval;
      std::error_code ignored;
      warn_once(std::filesystem::exists(path_, ignored) ? error.what() : missing_warning());
    }
  }

 private:
  void open() {
    format_ = listener_.format();
    marks_ = {};
    sending_until_ = {};
    device_ = io::open_serial_port(loop_, path_, format_, io::SerialPort::User::simulator);
    channel_ = std::make_unique<Channel>(
        *device_, listener_, [this](std::string_view bytes) { receive(bytes); },
        [this] { next_turn_.soon([this] { on_device_removed(); }); });
  }

  void receive(std::string_view bytes) {
    std::string good;
    for (const char byte : bytes) {
      const std::optional<Character> character = marks_.push(byte, format_);
      if (!character) continue;
      if (character->line_error == LineError::none) {
        good += character->value;
        continue;
      }
      if (!good.empty()) listener_.on_bytes(std::exchange(good, {}));
      listener_.on_damaged(*character);
    }
    if (!good.empty()) listener_.on_bytes(good);
  }

  void on_device_removed() {
    unplug();
    warn_once(missing_warning());
    listener_.on_host_left();
  }

  [[nodiscard]] std::string missing_warning() const {
    return printable(path_) + " has gone. It is opened again when it comes back";
  }

  void warn_once(const std::string& warning) {
    if (std::exchange(last_warning_, warning) != warning) listener_.on_warning(warning);
  }

  /// A host can change the PLC's serial settings. The adapter follows after the reply has left.
  /// set_format() would wait for that too, but all other ports would wait with it.
  void follow_format() {
    if (format_ == listener_.format() || WallClock::now() < sending_until_ || device_->is_sending())
      return;
    format_ = listener_.format();
    try {
      device_->set_format(format_);
    } catch (const UserError& error) {
      listener_.on_warning(error.what());
    }
  }

  io::Loop& loop_;
  std::string path_;
  Listener& listener_;
  std::unique_ptr<io::SerialPort> device_;
  std::unique_ptr<Channel> channel_;
  SerialFormat format_;
  ErrorMarks marks_;
  WallTime sending_until_;  ///< calculated, since the driver does not count the chip's FIFO
  io::Timer next_turn_{loop_};
  WallTime next_try_;
  std::string last_warning_;  ///< why the device is not open
};

}  // namespace

std::unique_ptr<Port> open_adapter_port(io::Loop& loop, const PortSpec& spec,
                                        Port::Listener& listener) {
  return std::make_unique<AdapterPort>(loop, spec.path, listener);
}

}  // namespace ttyplc
