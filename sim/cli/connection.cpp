#include "sim/cli/connection.hpp"

#include <utility>

#include "base/user_error.hpp"

namespace ttyplc::cli {

Connection::Connection(Owner& owner, PortOpener& opener, const LineSpec& spec, Line& line,
                       Manner manner)
    : owner_(owner),
      name_(spec.owner),
      line_(line),
      manner_(manner),
      port_(opener.open(spec, *this)) {
  line_.connect(*this);
  if (port_->has_own_wire()) line_.drop_wire_time();
}

void Connection::follow_line() {
  if (!gathered_.empty() && !line_.is_streaming()) hand_over();  // of a reply that was cut short
  const bool has_hung_up = std::exchange(hang_ups_, line_.hang_ups()) != line_.hang_ups();
  if (has_hung_up || line_.is_hung_up()) port_->unplug();
  try {
    if (!line_.is_hung_up()) port_->plug_in();
    is_stuck_away_ = false;
  } catch (const UserError& error) {
    if (!std::exchange(is_stuck_away_, true))
      on_warning(fmt::format("the port cannot come back: {}", error.what()));
  }
  port_->resume();
}

bool Connection::obeys(FlowControl kind) const {
  const auto host = port_->host_settings();
  return host && host->flow == kind;
}

std::optional<SerialFormat> Connection::wrong_format() const {
  const auto host = manner_.is_strict ? port_->host_settings() : std::nullopt;
  if (!host || host->format == format()) return std::nullopt;
  return host->format;
}

void Connection::deliver(std::string_view bytes) {
  gathered_ += bytes;
  if (gathered_.size() >= manner_.batch || !line_.is_streaming()) hand_over();
}

void Connection::hand_over() {
  if (const auto host = wrong_format()) {
    for (const Character character : across(std::exchange(gathered_, {}), format(), *host))
      gathered_ += character.value;
  }
  if (!gathered_.empty() && port_->is_listening()) port_->deliver(gathered_);
  gathered_.clear();
}

/// Said once, even for a host that reopens the port for every request.
void Connection::on_settings(const HostSettings& settings) {
  const std::string before =
      std::exchange(complaint_, settings.warning(format(), manner_.is_strict));
  if (!complaint_.empty() && complaint_ != before) on_warning(complaint_);
}

void Connection::on_bytes(std::string_view bytes) {
  if (const auto host = wrong_format()) {
    for (const auto& [byte, line_error] : across(bytes, *host, format()))
      owner_.host_sends(line_, {&byte, 1}, line_error);
  } else {
    owner_.host_sends(line_, bytes, LineError::none);
  }
  owner_.on_change(hang_ups_ != line_.hang_ups());
}

void Connection::on_host_left() {
  gathered_.clear();
  line_.host_leaves();
  owner_.on_change(false);
}

}  // namespace ttyplc::cli
