// A real serial port, with a real host at the far end of its cable.

#include <fcntl.h>
#include <sys/file.h>
#include <sys/ioctl.h>
#include <termios.h>

#include "base/descriptor.hpp"
#include "base/text.hpp"
#include "base/user_error.hpp"
#include "base/wall_clock.hpp"
#include "sim/ports/port_kinds.hpp"
#include "sim/ports/stream.hpp"
#include "sim/ports/terminal_settings.hpp"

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
  [[nodiscard]] bool is_listening() const override { return stream_ != nullptr; }
  [[nodiscard]] bool has_own_wire() const override { return true; }
  void deliver(std::string_view bytes) override { stream_->outbox().send(bytes); }

  void resume() override {
    if (!stream_) return;
    follow_format();
    stream_->resume();
  }

  void read_remaining() override {
    if (stream_) stream_->read_remaining();
  }

  void unplug() override { stream_.reset(); }

  void plug_in() override {
    if (stream_ || WallClock::now() < next_try_) return;
    try {
      open();
      if (!std::exchange(trouble_, "").empty()) listener_.on_warning(printable(path_) + " is back");
    } catch (const UserError& error) {
      next_try_ = WallClock::now() + retry_interval;
      report(::access(path_.c_str(), F_OK) == 0 ? error.what() : absence());
    }
  }

 private:
  void open() {
    Descriptor device(::open(path_.c_str(), O_RDWR | O_NOCTTY | O_CLOEXEC | O_NONBLOCK));
    if (!device.is_open()) {
      const bool is_forbidden = errno == EACCES;
      throw UserError("cannot open {}: {}{}", printable(path_), last_error(),
                      is_forbidden ? ". Join the group that owns it, such as dialout" : "");
    }
    if (isatty(device.get()) == 0) throw UserError("{} is not a serial port", printable(path_));
    if (::flock(device.get(), LOCK_EX | LOCK_NB) != 0)
      throw UserError("{} is in use by another program", printable(path_));
    format_ = listener_.format();
    configure_terminal(device.get(), format_);
    ::tcflush(device.get(), TCIFLUSH);  // the PLC was not there to hear it
    stream_ = std::make_unique<Stream>(
        loop_, std::move(device), listener_,
        [this](std::string_view bytes) { listener_.on_bytes(bytes); },
        [this] { loss_.soon([this] { lose(); }); });
  }

  void lose() {
    stream_.reset();
    report(absence());
    listener_.on_host_left();
  }

  [[nodiscard]] std::string absence() const {
    return printable(path_) + " has gone. It is opened again when it comes back";
  }

  void report(const std::string& trouble) {
    if (std::exchange(trouble_, trouble) != trouble) listener_.on_warning(trouble);
  }

  /// A host may change a PLC's settings, which wait until the reply has left.
  void follow_format() {
    int unsent = 0;
    if (format_ == listener_.format() || !stream_->outbox().empty() ||
        (::ioctl(stream_->descriptor(), TIOCOUTQ, &unsent) == 0 && unsent > 0))
      return;
    format_ = listener_.format();
    try {
      configure_terminal(stream_->descriptor(), format_);
    } catch (const UserError& error) {
      listener_.on_warning(error.what());
    }
  }

  io::Loop& loop_;
  std::string path_;
  Listener& listener_;
  std::unique_ptr<Stream> stream_;
  SerialFormat format_;
  io::Timer loss_{loop_};
  WallTime next_try_;
  std::string trouble_;  ///< why it is not open, as the user was last told
};

}  // namespace

std::unique_ptr<Port> open_adapter_port(io::Loop& loop, const PortSpec& spec,
                                        Port::Listener& listener) {
  return std::make_unique<AdapterPort>(loop, spec.path, listener);
}

}  // namespace ttyplc
