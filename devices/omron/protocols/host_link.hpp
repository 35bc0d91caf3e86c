#pragma once

#include <deque>
#include <optional>
#include <string>

#include "devices/api/link_unit.hpp"
#include "devices/omron/memory/port_setup.hpp"
#include "devices/omron/protocols/commands.hpp"
#include "devices/omron/protocols/frame.hpp"

namespace ttyplc::omron {

/// One of the CPU's serial ports, speaking Host Link.
class HostLink final : public LinkUnit {
 public:
  explicit HostLink(Plc& plc) : plc_(plc), port_(*plc.port) {}

  [[nodiscard]] int station() const override { return setup_.node; }
  [[nodiscard]] SerialFormat serial() const override { return setup_.serial; }
  [[nodiscard]] bool expects_more() const override {
    return held_.starts_with('@') || is_in_long_exchange();
  }
  void receive(Character character, Listener& listener) override;
  void on_idle(Listener& listener) override;
  void on_hang_up(Listener& listener) override;
  [[nodiscard]] std::string_view request() const override { return request_; }
  [[nodiscard]] RequestSummary summary() const override;
  Exchange serve() override;
  Exchange discard() override;
  void on_reply(ReplyStage stage) override;
  bool refuse_next(unsigned code) override;
  [[nodiscard]] std::string with_wrong_checksum(std::string reply) const override;
  [[nodiscard]] std::string with_wrong_station(std::string reply) const override;

  [[nodiscard]] bool wants_to_speak() const override {
    return plc_.buffers.is_due() && is_between_exchanges();
  }
  Exchange speak() override;
  void on_spoken() override { plc_.buffers.finish_sending(); }
  /// The least time between two of the program's sends.
  [[nodiscard]] Duration delay() const { return setup_.delay; }
  [[nodiscard]] bool is_between_exchanges() const {
    return !is_answering_ && !is_in_long_exchange();
  }

  /// As at power-on.
  void restart();
  void serialize(Archive& archive);

  /// Each cycle: follows the PC Setup and the reset bit, and shows the port's flags.
  void refresh();
  [[nodiscard]] bool is_busy() const { return is_answering_ || !held_.empty(); }

 private:
  [[nodiscard]] bool is_in_long_exchange() const {
    return split_command_ != nullptr || !frames_to_send_.empty();
  }
  void end_exchange();
  void adopt_setup();
  void report_held(Listener& listener);
  void take_frame(std::string bytes, Listener& listener);
  void abort(std::string bytes, std::optional<int> node, Listener& listener);

  [[nodiscard]] tl::expected<void, Refusal> check_frame(const Frame& frame,
                                                        std::size_t longest) const;
  void serve_first_frame(Exchange& exchange);
  void serve_command(Exchange& exchange, const Command& command, std::string_view text,
                     bool is_last);
  void serve_later_frame(Exchange& exchange);
  void continue_reply(Exchange& exchange);
  void send_next_frame(Exchange& exchange);
  void send_refusal(Exchange& exchange, const Refusal& refusal);

  Plc& plc_;
  const SerialPort& port_;
  PortSetup setup_;

  std::string held_;  ///< the frame being read, or bytes that begin none
  bool has_reported_held_ = false;
  LineError line_error_ = LineError::none;
  LineError last_line_error_ = LineError::none;
  bool has_overflowed_ = false;

  std::string request_;
  bool is_answering_ = false;
  std::string reply_head_;  ///< @, node and header of the exchange under way
  const Command* split_command_ = nullptr;
  unsigned cursor_ = 0;
  std::deque<std::string> frames_to_send_;
  const EndCodeFacts* forced_refusal_ = nullptr;  ///< set just before serve()
};

}  // namespace ttyplc::omron
