#include "sim/ports/host_cable.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "base/text.hpp"
#include "base/user_error.hpp"
#include "sim/io/serial_port.hpp"
#include "sim/io/socket.hpp"
#include "sim/io/udp.hpp"
#include "sim/ports/port_kinds.hpp"

namespace ttyplc {

HostCable::HostCable(const PortSpec& port, const SerialFormat& format, Duration timeout)
    : character_time_(format.character_time()), timeout_(std::min<Duration>(timeout, 24h)) {
  if (port.host.empty()) {
    stream_ = io::open_serial_port(loop_, port.path, format, io::SerialPort::User::host);
    return;
  }
  const SocketAddress address{.host = port.host, .port = port.number};
  const bool is_udp = port.kind == PortSpec::Kind::udp;
  auto socket = is_udp ? io::connect_udp(loop_, address) : io::connect_tcp(loop_, address);
  if (!socket) {
    throw UserError("cannot connect to {}: {}. Is `ttyplc run` serving it?", address.authority(),
                    socket.error());
  }
  stream_ = std::move(*socket);
  may_be_refused_ = !is_udp;
}

void HostCable::send(std::string_view bytes) {
  sending_time_ += character_time_ * static_cast<int>(bytes.size());
  stream_->write(bytes);
  run_until([this] { return stream_->queued_bytes() == 0; });
}

std::optional<char> HostCable::receive() {
  run_until([this] {
    if (!received_.empty() || has_ended_) return true;
    if (!std::exchange(is_reading_, true)) stream_->when_readable([this] { read_some(); });
    return false;
  });
  sending_time_ = {};
  if (received_.empty()) return std::nullopt;
  if (std::exchange(may_be_refused_, false) && received_.starts_with(refusal_prefix))
    throw UserError("{}", printable(trim(received_.substr(refusal_prefix.size()))));
  const char byte = received_.front();
  received_.erase(0, 1);
  return byte;
}

void HostCable::run_until(const std::function<bool()>& is_done) {
  if (is_done()) return;
  has_timed_out_ = false;
  // The handler of an earlier wait may still be called, so it checks the time.
  timer_.at(WallClock::now() + timeout_ + sending_time_,
            [this] { has_timed_out_ = WallClock::now() >= timer_.expiry(); });
  while (!is_done() && !has_timed_out_) loop_.run_one();
}

void HostCable::read_some() {
  std::array<char, 1024> buffer;
  const std::optional<std::size_t> size = stream_->read(buffer);
  received_.append(buffer.data(), size.value_or(0));
  has_ended_ = !size;
  is_reading_ = false;
}

}  // namespace ttyplc
