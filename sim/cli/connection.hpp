#pragma once

#include <functional>
#include <memory>
#include <string>

#include "sim/engine/link/line.hpp"
#include "sim/ports/port.hpp"

namespace ttyplc::cli {

/// Joins a port to its line.
class Connection final : private Port::Listener, private HostEnd {
 public:
  class Owner : public Interface {
   public:
    /// Brings the world up to the present, and gives the line these bytes.
    virtual void host_sends(Line& line, std::string_view bytes, LineError line_error) = 0;
    /// What a host has done may have brought the next event nearer, or have made its port vanish.
    virtual void on_change(bool must_follow_line) = 0;
    virtual void on_warning(std::string_view device, std::string_view text) = 0;
  };

  struct Manner {
    bool is_strict = false;  ///< a host with the wrong settings gets what it would on a cable
    std::size_t batch = 1;   ///< how many bytes of a reply may be handed over together
  };

  Connection(Owner& owner, PortOpener& opener, const LineSpec& spec, Line& line, Manner manner);

  [[nodiscard]] Port& port() { return *port_; }
  /// Has the port vanish and come back as the line's faults say.
  void follow_line();

 private:
  [[nodiscard]] bool is_listening() const override { return port_->is_listening(); }
  [[nodiscard]] bool obeys(FlowControl kind) const override;
  void deliver(std::string_view bytes) override;

  [[nodiscard]] std::size_t room() const override { return line_.room(); }
  [[nodiscard]] SerialFormat format() const override { return line_.format(); }
  [[nodiscard]] bool has_carrier() const override { return line_.has_carrier(); }
  void on_settings(const HostSettings& settings) override;
  void on_bytes(std::string_view bytes) override;
  void on_host_left() override;
  void on_warning(std::string_view text) override { owner_.on_warning(name_, text); }

  /// The host's format, if it is to garble what passes.
  [[nodiscard]] std::optional<SerialFormat> wrong_format() const;
  void hand_over();

  Owner& owner_;
  std::string name_;
  Line& line_;
  Manner manner_;
  unsigned hang_ups_ = 0;
  bool is_stuck_away_ = false;
  std::string complaint_;
  std::string gathered_;
  std::unique_ptr<Port> port_;
};

}  // namespace ttyplc::cli
