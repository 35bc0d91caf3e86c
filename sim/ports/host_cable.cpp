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

HostCable::HostCable(const PortSpec& port, const Options& options) : options_(options) {
  options_.timeout = std::min<Duration>(options.timeout, 24h);
  if (port.host.empty()) {
    stream_ = io::open_serial_port(loop_, port.path, options.format, io::SerialPort::User::host);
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
  if (port.kind == PortSpec::Kind::rfc2217) set_up_rfc2217(address.authority());
}

void HostCable::set_up_rfc2217(const std::string& address) {
  Rfc2217Client& telnet = telnet_.emplace(options_.format);
  stream_->write(telnet.take_output());
  read_until([&] { return !telnet.is_waiting(); }, options_.timeout);
  throw_if_refused();
  if (const std::string problem = telnet.problem(); !problem.empty())
    throw UserError("cannot use the port at {}: {}", address, problem);
  received_.clear();  // a greeting, or old bytes from the serial port
}

void HostCable::send(std::string_view bytes) {
  sending_time_ += options_.format.character_time() * std::ssize(bytes);
  echo_.note_sent(bytes);
  stream_->write(telnet_ ? telnet_->encode(bytes) : bytes);
  read_until([this] { return stream_->queued_bytes() == 0; }, options_.timeout);
}

/// The first copy is the echo only if more follows it.
void HostCable::send_expecting_copy(std::string_view bytes) {
  send(bytes);
  if (options_.has_echo) return;
  read_until([this] { return echo_.has_echoed() || !received_.empty(); }, options_.timeout);
  if (!echo_.has_echoed()) return;
  constexpr Duration longest_wait_for_more = 1s;
  read_until([this] { return !received_.empty(); },
             std::min(options_.timeout, longest_wait_for_more));
  if (received_.empty()) received_ = bytes;
}

std::optional<char> HostCable::receive() {
  read_until([this] { return !received_.empty(); }, options_.timeout);
  sending_time_ = {};
  if (received_.empty()) received_ = echo_.release();
  if (received_.empty()) return std::nullopt;
  throw_if_refused();
  has_received_ = true;
  const char byte = received_.front();
  received_.erase(0, 1);
  return byte;
}

void HostCable::throw_if_refused() {
  if (std::exchange(may_be_refused_, false) && received_.starts_with(refusal_prefix))
    throw UserError("{}", printable(trim(received_.substr(refusal_prefix.size()))));
}

void HostCable::read_until(const std::function<bool()>& is_done, Duration timeout) {
  if (is_done()) return;
  has_timed_out_ = false;
  // The handler of an earlier wait may still be called, so it checks the time.
  timer_.at(WallClock::now() + timeout + sending_time_,
            [this] { has_timed_out_ = WallClock::now() >= timer_.expiry(); });
  while (!is_done() && !has_ended_ && !has_timed_out_) {
    if (!std::exchange(is_reading_, true)) stream_->when_readable([this] { read_some(); });
    loop_.run_one();
  }
}

void HostCable::read_some() {
  std::array<char, 1024> buffer;
  const std::optional<std::size_t> size = stream_->read(buffer);
  std::string bytes(buffer.data(), size.value_or(0));
  if (telnet_) {
    bytes = telnet_->receive(bytes);
    if (const std::string output = telnet_->take_output(); !output.empty()) stream_->write(output);
  }
  received_ += echo_.filter(bytes);
  has_ended_ = !size;
  is_reading_ = false;
}

}  // namespace ttyplc
