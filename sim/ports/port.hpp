#pragma once

#include <memory>
#include <optional>
#include <string>
#include <string_view>

#include "sim/io/loop.hpp"
#include "sim/ports/host_settings.hpp"
#include "sim/scenario/scenario.hpp"

namespace ttyplc {

/// Connects a line to a host. It never blocks, whatever the host does.
class Port : public Interface {
 public:
  /// What the host has sent that is not through the wire yet.
  struct Backlog {
    std::size_t bytes = 0;
    /// How long at least until they are, in wall-clock time. Nothing if the clock is stopped.
    std::optional<Duration> time_left;
  };

  class Listener : public Interface {
   public:
    /// Whether a host's bytes take time on the line.
    [[nodiscard]] virtual bool has_wire_time() const = 0;
    [[nodiscard]] virtual Backlog backlog() = 0;
    /// How many bytes on_bytes() can take. At 0, the port stops reading until resume().
    [[nodiscard]] virtual std::size_t room() const = 0;
    /// The PLC's current serial settings.
    [[nodiscard]] virtual SerialFormat format() const = 0;
    /// Whether the cable is connected and the PLC has power.
    [[nodiscard]] virtual bool has_carrier() const = 0;
    /// The host's settings for the bytes that follow.
    virtual void on_settings(const HostSettings& settings) = 0;
    virtual void on_bytes(std::string_view bytes) = 0;
    /// A character that a real UART has received with an error.
    virtual void on_damaged(Character character) = 0;
    virtual void on_host_left() = 0;
    /// Two hosts are using the port at once. The text says who they are.
    virtual void on_second_host(std::string text) = 0;
    virtual void on_warning(std::string_view text) = 0;
  };

  /// The path or HOST:PORT that a host opens.
  [[nodiscard]] virtual std::string address() const = 0;
  /// Whether there is a real wire, so that the line must not add wire time.
  [[nodiscard]] virtual bool has_own_wire() const { return false; }
  /// Whether deliver() should get each reply in one piece, as a datagram needs.
  [[nodiscard]] virtual bool wants_whole_replies() const { return false; }
  /// Whether there is a host to deliver bytes to.
  [[nodiscard]] virtual bool is_listening() const = 0;
  /// Nothing if this kind of port cannot see them.
  [[nodiscard]] virtual std::optional<HostSettings> host_settings() const { return std::nullopt; }
  /// Sends bytes to the host. Call it only while is_listening().
  virtual void deliver(std::string_view bytes) = 0;
  /// Goes on reading, if the line has room again.
  virtual void resume() = 0;
  /// Reads what a host wrote just before it exited, without waiting for the loop.
  virtual void read_remaining() = 0;

  // Like pulling out a USB adapter, and putting it back. The Listener must not call these.
  virtual void unplug() = 0;
  virtual void plug_in() = 0;
};

/// Opens ports, and holds what they share. It must outlive them.
class PortOpener : public Interface {
 public:
  virtual std::unique_ptr<Port> open(const LineSpec& line, Port::Listener& listener) = 0;
};

std::unique_ptr<PortOpener> make_port_opener(io::Loop& loop);

/// Raises the limit on open files, if this many ports need that. Throws UserError if it cannot.
void raise_file_limit_for_ports(std::size_t count);

}  // namespace ttyplc
