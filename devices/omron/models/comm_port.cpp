#include "devices/omron/models/comm_port.hpp"

#include <algorithm>

namespace ttyplc::omron {

Session& CommPort::session() {
  if (is_no_protocol_) return free_port_;
  return host_link_;
}

void CommPort::serve_program(Duration elapsed, Logger& logger) {
  PortBuffers& buffers = port_.buffers;
  buffers.gap = host_link_.setup().delay;
  buffers.gap_left = std::max(buffers.gap_left - elapsed, Duration{});
  if (is_no_protocol_ != plc_.is_no_protocol(port_.layout) && host_link_.is_between_exchanges() &&
      !buffers.is_sending) {
    drop_unfinished(session().framer(), logger, "the port changes its protocol");
    is_no_protocol_ = !is_no_protocol_;
  }
  if (is_no_protocol_) free_port_.show_flags();
}

void CommPort::power_on() {
  host_link_.power_on();
  free_port_.clear();
  port_.buffers = {};
}

void CommPort::serialize(Archive& archive, bool has_program) {
  host_link_.serialize(archive);
  if (!has_program) return;
  archive("is_free", is_no_protocol_);
  archive("free_port", free_port_);
}

}  // namespace ttyplc::omron
