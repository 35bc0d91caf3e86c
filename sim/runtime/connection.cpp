#include "sim/runtime/connection.hpp"

#include <algorithm>
#include <utility>

#include "base/user_error.hpp"

namespace ttyplc::runtime {

Connection::Connection(Owner& owner, PortOpener& opener, const LineSpec& spec, Line& line,
                       Options options)
    : owner_(owner),
      name_(spec.owner),
      line_(line),
      options_(options),
      port_(opener.open(spec, *this)) {
  line_.connect(*this);
  line_.set_strict(options_.is_strict);
  line_.set_batch_size(options_.batch_size);
  if (port_->has_own_wire()) line_.drop_wire_time();
  // This is longer than any reply. It only limits a PLC that sends without a pause.
  constexpr std::size_t max_datagram_bytes = 8192;
  if (port_->wants_whole_replies()) options_.batch_size = max_datagram_bytes;
}

void Connection::update_port() {
  if (!batch_.empty() && !line_.is_streaming()) write_batch();
  const bool has_hung_up = std::exchange(hang_ups_seen_, line_.hang_ups()) != line_.hang_ups();
  if (has_hung_up || line_.is_hung_up()) port_->unplug();
  try {
    if (!line_.is_hung_up()) port_->plug_in();
    has_failed_to_reopen_ = false;
  } catch (const UserError& error) {
    if (!std::exchange(has_failed_to_reopen_, true))
      on_warning(fmt::format("the port cannot come back: {}", error.what()));
  }
  port_->resume();
}

bool Connection::obeys(FlowControl kind) const {
  const auto host = port_->host_settings();
  return host && host->flow == kind;
}

std::optional<SerialFormat> Connection::wrong_format() const {
  if (!options_.is_strict) return std::nullopt;
  const auto host = port_->host_settings();
  if (!host || host->format == format()) return std::nullopt;
  return host->format;
}

void Connection::deliver(std::string_view bytes) {
  const bool is_due = batch_.size() + bytes.size() >= options_.batch_size || !line_.is_streaming();
  if (is_due && batch_.empty()) {
    write(bytes);
    return;
  }
  batch_ += bytes;
  if (is_due) write_batch();
}

void Connection::write_batch() {
  write(batch_);
  batch_.clear();
}

void Connection::write(std::string_view bytes) {
  std::string garbled;
  if (const auto host = wrong_format()) {
    for (const Character character : across(bytes, format(), *host)) garbled += character.value;
    bytes = garbled;
  }
  if (!bytes.empty() && port_->is_listening()) port_->deliver(bytes);
}

Port::Backlog Connection::backlog() {
  owner_.catch_up_line(line_);
  owner_.on_host_activity();
  const std::size_t bytes = line_.bytes_from_host();
  if (owner_.speed() == 0) return {bytes};
  // The first byte may be nearly through. But if flow control holds it, there is no hurry to look.
  constexpr double characters_while_stopped = 16;
  constexpr double longest_s = 3600;
  const double characters = line_.is_host_stopped() ? characters_while_stopped
                                                    : std::max(static_cast<double>(bytes) - 1, 0.1);
  const double time_s = characters * in_seconds(format().character_time()) / owner_.speed();
  return {bytes, from_seconds(std::min(time_s, longest_s))};
}

/// Warns only once, even if the host opens the port again for every request.
void Connection::on_settings(const HostSettings& settings) {
  const std::string previous =
      std::exchange(settings_warning_, settings.warning(format(), options_.is_strict));
  if (settings_warning_.empty() || settings_warning_ == previous) return;
  std::string failure = settings.sure_failure(format());
  on_warning(failure.empty() ? settings_warning_ : settings_warning_ + " (wrong-settings)");
  if (!failure.empty()) owner_.on_wrong_settings(name_, std::move(failure));
}

void Connection::on_bytes(std::string_view bytes) {
  if (const auto host = wrong_format()) {
    for (const auto& [byte, line_error] : across(bytes, *host, format()))
      owner_.host_sends(line_, {&byte, 1}, line_error);
  } else {
    owner_.host_sends(line_, bytes, LineError::none);
  }
  after_host_sent();
}

void Connection::on_damaged(Character character) {
  owner_.host_sends(line_, {&character.value, 1}, character.line_error);
  after_host_sent();
}

void Connection::after_host_sent() {
  if (hang_ups_seen_ != line_.hang_ups()) owner_.on_hang_up();
  owner_.on_host_activity();
}

void Connection::on_host_left() {
  owner_.host_leaves(line_);
  batch_.clear();
  owner_.on_host_activity();
}

}  // namespace ttyplc::runtime
