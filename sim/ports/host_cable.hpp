#pragma once

#include <string>

#include "base/descriptor.hpp"
#include "devices/api/protocol.hpp"

namespace ttyplc {

/// A serial port, a pty or a TCP port, opened as any host would open it.
class HostCable final : public Cable {
 public:
  /// `patience` is how long to wait for a byte, once all that was sent has had time to leave.
  HostCable(const std::string& path, const SerialFormat& format, Duration patience);
  HostCable(Descriptor socket, const SerialFormat& format, Duration patience)
      : port_(std::move(socket)),
        character_time_(format.character_time()),
        patience_(patience),
        may_be_refused_(true) {}

  void send(std::string_view bytes) override;
  /// Throws UserError if a TCP port has turned this host away.
  std::optional<char> receive() override;

 private:
  void check_welcome() const;
  [[nodiscard]] bool wait_for(short event, Duration limit) const;

  Descriptor port_;
  Duration character_time_;
  Duration patience_;
  Duration sending_time_{};
  bool may_be_refused_ = false;
};

}  // namespace ttyplc
