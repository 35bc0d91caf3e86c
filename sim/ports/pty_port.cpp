// A pty that hosts can open, close, crash on and come back to, at 7E1, for ever.

#include <array>

#include "base/wall_clock.hpp"
#include "sim/io/linux/pty_link.hpp"
#include "sim/ports/port_kinds.hpp"
#include "sim/ports/pty.hpp"
#include "sim/ports/send_queue.hpp"
#include "sim/ports/terminal_settings.hpp"

namespace ttyplc {
namespace {

// Long enough for a host that has just opened the port to have set it up.
constexpr Duration settling_time = 20ms;
constexpr Duration settings_check_interval = 2ms;

/// One pty, from its making to its end.
class PtyEnd {
 public:
  PtyEnd(io::Loop& loop, io::OpenWatcher& watcher, Port::Listener& listener)
      : listener_(listener),
        watcher_(watcher),
        pty_(listener.format()),
        master_(loop, pty_.master()),
        outbox_(pty_.master(), master_, listener),
        rearm_timer_(loop),
        departure_timer_(loop),
        watch_(watcher.watch(pty_.node(),
                             [this](io::OpenWatcher::Event event) { count_hosts(event); })) {
    resume();
  }
  PtyEnd(const PtyEnd&) = delete;
  PtyEnd& operator=(const PtyEnd&) = delete;
  ~PtyEnd() { watcher_.forget(watch_); }

  [[nodiscard]] const std::string& node() const { return pty_.node(); }
  [[nodiscard]] bool has_host() const { return hosts_ > 0; }
  [[nodiscard]] HostSettings settings() const {
    return read_host_settings(pty_.master(), listener_.format());
  }

  void resume() {
    if (is_waiting_to_read_ || listener_.room() == 0) return;
    is_waiting_to_read_ = true;
    master_.when_readable([this] {
      is_waiting_to_read_ = false;
      pump();
      resume();
    });
  }

  void deliver(std::string_view bytes) {
    if (!is_armed_) rearm();
    outbox_.send(bytes);
  }

  /// Passes on the host's bytes and its leaving, in their true order. Opens and closes are counted
  /// after each read, so whoever wrote the bytes is known by the time that they are handled.
  void pump() {
    do {
      const unsigned departures_before_read = departures_;
      const std::string_view bytes = read_some();
      watcher_.drain();
      const bool has_read_all_it_left = bytes.empty() && departures_ == departures_before_read;
      if (departures_ > 0 && (hosts_ > 0 || has_read_all_it_left)) see_host_off();
      if (!bytes.empty()) take(bytes);
    } while (departures_ > 0);
  }

 private:
  void count_hosts(io::OpenWatcher::Event event) {
    if (event == io::OpenWatcher::Event::opened) {
      ++hosts_;
      next_settings_check_ = {};
      is_armed_ = false;
    } else if (hosts_ > 1) {
      --hosts_;
    } else {
      hosts_ = 0;
      // Re-arming now can spoil the next host's set-up. But with no reply since this host's own,
      // the next is sure to fail without it.
      if (!is_armed_) rearm();
      ++departures_;
      departure_timer_.soon([this] { pump(); });
    }
    rearm_when_settled();
  }

  void take(std::string_view bytes) {
    check_settings();  // first, since these very bytes may change the PLC's
    is_armed_ = false;
    listener_.on_bytes(bytes);
    if (!is_armed_) rearm_when_settled();  // there may never be a reply to do it
  }

  /// Looking costs a system call, so a host that polls without pause is looked at only so often.
  void check_settings() {
    const auto now = WallClock::now();
    if (now < next_settings_check_) return;
    next_settings_check_ = now + settings_check_interval;
    listener_.on_settings(settings());
  }

  void see_host_off() {
    departures_ = 0;
    if (hosts_ == 0 && listener_.room() == 0 && pty_.discard_unread_input()) {
      listener_.on_warning(
          "the host closed the port thousands of bytes ahead of the wire, and the rest are "
          "dropped");
    }
    pty_.forget_host();
    if (hosts_ == 0) pty_.clear_note();
    outbox_.forget();
    listener_.on_host_left();
  }

  void rearm() {
    pty_.rearm();
    is_armed_ = true;
  }

  void rearm_when_settled() {
    rearm_timer_.at(WallClock::now() + settling_time, [this] {
      // A host may have opened this very moment. If so, that starts the timer again.
      const auto deadline = rearm_timer_.expiry();
      watcher_.drain();
      if (rearm_timer_.expiry() == deadline) rearm();
    });
  }

  std::string_view read_some() {
    const ssize_t size =
        ::read(pty_.master(), buffer_.data(), std::min(buffer_.size(), listener_.room()));
    return {buffer_.data(), static_cast<std::size_t>(std::max<ssize_t>(size, 0))};
  }

  Port::Listener& listener_;
  io::OpenWatcher& watcher_;
  Pty pty_;
  io::Readiness master_;
  SendQueue outbox_;
  io::Timer rearm_timer_;
  io::Timer departure_timer_;
  int watch_;

  int hosts_ = 0;
  unsigned departures_ = 0;  ///< last closes that the listener has not been told of
  bool is_armed_ = true;     ///< since the host last did anything
  bool is_waiting_to_read_ = false;
  WallTime next_settings_check_;
  std::array<char, 4096> buffer_{};
};

/// The link keeps its name, whichever pty is behind it.
class PtyPort final : public Port {
 public:
  PtyPort(io::Loop& loop, io::OpenWatcher& watcher, const std::filesystem::path& path,
          Listener& listener)
      : loop_(loop), watcher_(watcher), listener_(listener), link_(path) {
    plug_in();
  }

  [[nodiscard]] std::string address() const override { return link_.path(); }
  [[nodiscard]] bool is_listening() const override { return end_ && end_->has_host(); }
  [[nodiscard]] std::optional<HostSettings> host_settings() const override {
    return end_ ? std::optional(end_->settings()) : std::nullopt;
  }

  void deliver(std::string_view bytes) override { end_->deliver(bytes); }

  void resume() override {
    if (end_) end_->resume();
  }

  void read_remaining() override {
    if (end_) end_->pump();
  }

  void unplug() override {
    link_.withdraw();
    end_.reset();
  }

  void plug_in() override {
    if (end_) return;
    auto end = std::make_unique<PtyEnd>(loop_, watcher_, listener_);
    link_.point_at(end->node());  // last: once it is there, hosts may come
    end_ = std::move(end);
  }

 private:
  io::Loop& loop_;
  io::OpenWatcher& watcher_;
  Listener& listener_;
  std::unique_ptr<PtyEnd> end_;
  io::PtyLink link_;
};

}  // namespace

std::unique_ptr<Port> open_pty_port(io::Loop& loop, io::OpenWatcher& watcher,
                                    const std::filesystem::path& link, Port::Listener& listener) {
  return std::make_unique<PtyPort>(loop, watcher, link, listener);
}

}  // namespace ttyplc
