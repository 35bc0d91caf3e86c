#pragma once

#include <cstdint>
#include <string>

#include "base/descriptor.hpp"
#include "sim/io/linux/descriptor_watcher.hpp"
#include "sim/io/linux/terminal_settings.hpp"
#include "sim/io/stream.hpp"

namespace ttyplc::io {

/// The master side of a new pseudo-terminal, with what it takes to stand in for a serial port. Its
/// stream never ends.
class Pty final : public Stream {
 public:
  /// `wire_server` is for the ShimState. Throws UserError.
  Pty(Loop& loop, const SerialFormat& format, std::uint16_t wire_server);

  /// The path of the host's side, under /dev/pts.
  [[nodiscard]] const std::string& node() const { return node_; }
  [[nodiscard]] std::uint64_t device_number() const;
  /// What hosts have written, and read() has not taken. The kernel counts up to 4,095 bytes.
  [[nodiscard]] std::size_t unread_bytes() const;
  [[nodiscard]] std::optional<TerminalSettings> settings(bool has_shim) const {
    return read_terminal_settings(master_.get(), has_shim);
  }

  void when_readable(Handler handler) override;
  std::optional<std::size_t> read(std::span<char> buffer) override;

  /// Lets the host's next tcsetattr() succeed. The kernel keeps a pty at 8N, and glibc fails a call
  /// that asks for 7E and changes nothing else. Hosts set CLOCAL, so that is then a change.
  void clear_clocal() const;
  /// Removes what the last host would leave to the next: unread replies, exclusive mode and
  /// stopped output.
  void reset_host_side();
  /// Returns false if there was none.
  [[nodiscard]] bool discard_unread_input() const;

 private:
  std::size_t write_some(std::string_view bytes) override;
  void when_writable(Handler handler) override { watcher_.when_writable(std::move(handler)); }
  void on_input();

  Descriptor master_;
  std::string node_;
  Descriptor slave_;  ///< kept open, or the master would report a hang-up whenever it has no host
  DescriptorWatcher watcher_;
  Timer next_turn_;
  Handler on_readable_;
  bool may_have_input_ = false;
};

}  // namespace ttyplc::io
