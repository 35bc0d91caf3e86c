#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "devices/api/endpoint.hpp"
#include "devices/omron/protocols/commands.hpp"
#include "devices/omron/protocols/frame.hpp"
#include "devices/omron/protocols/host_link_framer.hpp"

namespace ttyplc::omron {

/// A serial port's session in Host Link.
class HostLink final : public Session, private Sender {
 public:
  HostLink(Plc& plc, ConnectedPort& port) : plc_(plc), port_(port), service_{plc} {}

  [[nodiscard]] Framer& framer() override;
  [[nodiscard]] LinkSettings link_settings() const override {
    return {.protocol = LinkProtocol::host_link, .station = setup_.node};
  }
  [[nodiscard]] Sender* sender() override { return this; }
  [[nodiscard]] bool is_in_long_exchange() const override {
    return split_command_ != nullptr || !frames_to_send_.empty();
  }

  Acceptance accept(Frame frame, bool is_connected) override;
  [[nodiscard]] std::string_view request() const override { return request_; }
  [[nodiscard]] RequestSummary summary() const override;
  Exchange serve() override;
  std::optional<Exchange> refuse(unsigned code) override;
  Exchange discard() override;
  void on_reply(ReplyStage stage) override;
  std::optional<Frame> take_postponed() override;

  /// The settings in use. A change in the PC Setup takes effect between two exchanges.
  [[nodiscard]] const PortSetup& setup() const { return setup_; }
  [[nodiscard]] bool is_between_exchanges() const {
    return !is_answering_ && !is_in_long_exchange();
  }
  [[nodiscard]] bool is_busy() const { return is_answering_ || framer_.has_bytes(); }

  /// Call in each cycle. Follows the PC Setup and the reset bit, and updates the port's flags.
  void refresh();
  void power_off() { service_.list.clear(); }
  void power_on();
  void serialize(Archive& archive);

 private:
  [[nodiscard]] bool has_message() const override {
    return port_.buffers.is_due() && is_between_exchanges();
  }
  Exchange take_message() override;
  void on_sent() override { port_.buffers.finish_sending(); }

  // Which frames it takes: host_link.cpp
  Unanswered abort(Frame frame);
  Unanswered take_early_cr();
  void take_back_frame();
  void end_exchange();
  void adopt_setup();

  // What it answers: host_link_replies.cpp
  [[nodiscard]] tl::expected<void, Refusal> check_frame(const FrameParts& frame,
                                                        std::size_t longest) const;
  void serve_first_frame(Exchange& exchange);
  void serve_command(Exchange& exchange, const Command& command, std::string_view text,
                     bool is_last);
  void serve_later_frame(Exchange& exchange);
  void continue_reply(Exchange& exchange);
  void send_next_frame(Exchange& exchange);
  void send_refusal(Exchange& exchange, const Refusal& refusal);

  Plc& plc_;
  ConnectedPort& port_;
  PortSetup setup_;
  HostLinkFramer framer_;
  Service service_;

  // What the port's flags show.
  LineError last_line_error_ = LineError::none;
  bool has_overflowed_ = false;

  std::string request_;
  bool has_request_ = false;   ///< its reply has not started
  bool is_answering_ = false;  ///< its reply has not ended
  std::string reply_head_;     ///< the @, node and header of the current exchange
  const Command* split_command_ = nullptr;
  std::vector<std::string> frames_to_send_;
  std::string later_frame_;  ///< the reply to the request, if it continues a long reply
  std::uint16_t early_crs_ = 0;
};

}  // namespace ttyplc::omron
