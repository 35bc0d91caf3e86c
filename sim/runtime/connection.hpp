#pragma once

#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

#include "sim/engine/link/line.hpp"
#include "sim/ports/port.hpp"

namespace ttyplc::runtime {

/// Passes bytes between a port and its line.
class Connection final : private Port::Listener, private HostEnd {
 public:
  class Owner : public Interface {
   public:
    /// Advances the world to the present, and gives the line these bytes.
    virtual void host_sends(Line& line, std::string_view bytes, LineError line_error) = 0;
    /// Advances this line to the present.
    virtual void catch_up_line(Line& line) = 0;
    [[nodiscard]] virtual double speed() const = 0;
    virtual void host_leaves(Line& line) = 0;
    /// The host has sent something or has left, so the next event may now be sooner.
    virtual void on_host_activity() = 0;
    /// The port has to disappear, and cannot do so in its own callback. Call update_port() soon.
    virtual void on_hang_up() = 0;
    virtual void on_warning(std::string_view port, std::string_view text) = 0;
    virtual void on_wrong_settings(const std::string& port, std::string text) = 0;
    virtual void on_second_host(const std::string& port, std::string text) = 0;
  };

  struct Options {
    bool is_strict = false;      ///< garble the bytes of a host that has the wrong serial settings
    std::size_t batch_size = 1;  ///< how many bytes of a reply to collect for one write
  };

  Connection(Owner& owner, PortOpener& opener, const LineSpec& spec, Line& line, Options options);

  [[nodiscard]] Port& port() { return *port_; }
  /// Makes the port match the simulation: unplugs it or plugs it in as faults require,
  /// lets it read again if the line was full, and writes the end of a reply that was cut short.
  void update_port();

 private:
  [[nodiscard]] bool is_listening() const override { return port_->is_listening(); }
  [[nodiscard]] bool obeys(FlowControl kind) const override;
  void deliver(std::string_view bytes) override;

  [[nodiscard]] bool has_wire_time() const override { return line_.timing() == Timing::real; }
  [[nodiscard]] Port::Backlog backlog() override;
  [[nodiscard]] std::size_t room() const override { return line_.room(); }
  [[nodiscard]] SerialFormat format() const override { return line_.format(); }
  [[nodiscard]] bool has_carrier() const override { return line_.has_carrier(); }
  void on_settings(const HostSettings& settings) override;
  void on_bytes(std::string_view bytes) override;
  void on_damaged(Character character) override;
  void on_host_left() override;
  void on_second_host(std::string text) override { owner_.on_second_host(name_, std::move(text)); }
  void on_warning(std::string_view text) override { owner_.on_warning(name_, text); }

  /// The host's serial format, if it differs from the PLC's and the connection is strict.
  [[nodiscard]] std::optional<SerialFormat> wrong_format() const;
  void after_host_sent();
  void write_batch();
  void write(std::string_view bytes);

  Owner& owner_;
  std::string name_;
  Line& line_;
  Options options_;
  unsigned hang_ups_seen_ = 0;
  bool has_failed_to_reopen_ = false;
  std::string settings_warning_;  ///< the latest, so that it is not repeated
  std::string batch_;
  std::unique_ptr<Port> port_;
};

}  // namespace ttyplc::runtime
