#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "base/json_builder.hpp"
#include "base/wall_clock.hpp"
#include "gui/client/connection.hpp"
#include "gui/client/traffic.hpp"
#include "gui/client/trend.hpp"

namespace ttyplc::gui {

/// A JSON object whose values are text, or other such objects.
class Step {
 public:
  Step(std::string_view key, std::string_view value) { add(key, value); }
  Step(std::string_view key, const Step& inner) { members_.object(key, inner.members_); }

  Step& add(std::string_view key, std::string_view value) {
    members_.text(key, value);
    return *this;
  }
  [[nodiscard]] std::string json() const { return members_.dump(); }

 private:
  JsonBuilder members_;
};

/// A message that is shown for a few seconds.
struct Notice {
  std::string text;
  bool is_error = false;
};

/// The inspector's copy of one simulator's state, which it updates by polling the control API.
class Session {
 public:
  /// The latest answers. Each part is replaced whole.
  struct Latest {
    ScenarioText scenario;
    Status status;
    DeviceInfo device;
    DeviceState state;
    DrillState drill;
  };

  /// With no `device`, the first is shown.
  Session(const SocketAddress& address, std::string token, const std::string& device,
          std::function<void()> wake);

  /// Handles the answers that have arrived, and starts the next poll when it is due.
  void tick();
  [[nodiscard]] WallTime next_tick() const;
  /// Makes the next poll come soon, for a picture that moves although no value changes.
  void keep_animating() { is_moving_ = true; }

  [[nodiscard]] const SocketAddress& address() const { return address_; }
  /// Whether there is enough to draw.
  [[nodiscard]] bool is_ready() const { return !latest_.device.name.empty() && polls_ > 0; }
  /// How many polls have been completed.
  [[nodiscard]] std::uint64_t polls() const { return polls_; }
  [[nodiscard]] bool is_stalled() const;
  /// Why the connection to the simulator has ended, or empty.
  [[nodiscard]] std::string disconnect_reason() const {
    return fatal_error_.empty() ? connection_.disconnect_reason() : fatal_error_;
  }

  [[nodiscard]] const Latest* operator->() const { return &latest_; }
  /// The chosen device's status.
  [[nodiscard]] const Status::Device& plc() const;
  void choose_device(const std::string& name);
  /// The name of one of the chosen device's points or faults, as the API takes it.
  [[nodiscard]] std::string qualified(std::string_view name) const;

  /// A trainee's window does not even ask for what it must not show.
  void set_trainee(bool is_trainee) { is_trainee_ = is_trainee; }
  [[nodiscard]] bool is_trainee() const { return is_trainee_; }
  /// Whether the machine's controls work. A trainee must read the briefing first.
  [[nodiscard]] bool can_operate() const;

  [[nodiscard]] Traffic& traffic() { return traffic_; }
  [[nodiscard]] std::vector<Trend>& trends() { return trends_; }
  void watch(const std::string& expression);

  void act(const Step& step);
  /// An error becomes a notice, and `on_answer` is not called.
  void call(io::Request request, std::function<void(const std::string& body)> on_answer);
  /// The same, for a GET.
  template <class T>
  void fetch(std::string target, const std::function<void(T)>& on_answer) {
    call({"GET", std::move(target)}, [this, on_answer](const std::string& body) {
      auto value = decode<T>(body);
      if (value) {
        on_answer(std::move(*value));
      } else {
        fatal_error_ = value.error();
      }
    });
  }
  /// For a caller that deals with errors itself.
  void try_fetch(std::string target, std::function<void(Result<std::string>)> on_answer);

  void notify(Notice notice) { notice_ = std::move(notice); }
  [[nodiscard]] std::optional<Notice> take_notice() { return std::exchange(notice_, std::nullopt); }

 private:
  void begin_poll();
  void take_status(Status status);
  void take_state(DeviceState state);
  void take_journal(JournalPage page);
  void sample_trends();

  SocketAddress address_;
  Latest latest_;
  Traffic traffic_;
  std::vector<Trend> trends_;
  std::optional<Notice> notice_;
  std::string fatal_error_;
  bool is_trainee_ = false;

  std::uint64_t polls_ = 0;
  bool is_polling_ = false;
  bool is_moving_ = false;
  bool is_overloaded_ = false;
  bool was_disconnected_ = false;  ///< at the last tick; any call after that is the user's
  bool has_acted_ = false;
  WallTime acted_at_;
  WallTime journal_asked_at_;
  WallTime poll_began_;
  Connection connection_;
};

}  // namespace ttyplc::gui
