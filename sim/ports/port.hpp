#pragma once

#include <memory>
#include <optional>
#include <string>
#include <string_view>

#include "sim/io/loop.hpp"
#include "sim/ports/host_settings.hpp"
#include "sim/scenario/scenario.hpp"

namespace ttyplc {

/// Where a line meets the outside world. It never blocks, whatever the host does.
class Port : public Interface {
 public:
  class Listener : public Interface {
   public:
    /// How many bytes on_bytes can take. At none, the port stops reading until resume().
    [[nodiscard]] virtual std::size_t room() const = 0;
    /// What the PLC is set to now.
    [[nodiscard]] virtual SerialFormat format() const = 0;
    /// Whether a PLC with power is at the end of the cable.
    [[nodiscard]] virtual bool has_carrier() const = 0;
    /// Those with which the next bytes were sent.
    virtual void on_settings(const HostSettings& settings) = 0;
    virtual void on_bytes(std::string_view bytes) = 0;
    virtual void on_host_left() = 0;
    virtual void on_warning(std::string_view text) = 0;
  };

  /// What a host opens.
  [[nodiscard]] virtual std::string address() const = 0;
  /// Whether bytes take their time on a real wire, so that the line must add none.
  [[nodiscard]] virtual bool has_own_wire() const { return false; }
  [[nodiscard]] virtual bool is_listening() const = 0;
  /// Nothing where the port does not show them.
  [[nodiscard]] virtual std::optional<HostSettings> host_settings() const { return std::nullopt; }
  /// Only while it is listening.
  virtual void deliver(std::string_view bytes) = 0;
  virtual void resume() = 0;
  /// Reads, without waiting for the loop, what a host wrote just before its end.
  virtual void read_remaining() = 0;

  // As when a USB adapter is pulled, and put back. Neither may be called from the Listener.
  virtual void unplug() = 0;
  virtual void plug_in() = 0;
};

/// Opens ports, and holds what they share. It must outlive them.
class PortOpener : public Interface {
 public:
  virtual std::unique_ptr<Port> open(const LineSpec& line, Port::Listener& listener) = 0;
};

std::unique_ptr<PortOpener> make_port_opener(io::Loop& loop);

/// Raises the limit on open files, if this many ports need that. Throws UserError if it may not.
void raise_file_limit_for_ports(std::size_t count);

}  // namespace ttyplc
