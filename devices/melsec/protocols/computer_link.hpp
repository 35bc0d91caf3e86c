#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "devices/api/controller.hpp"
#include "devices/api/endpoint.hpp"
#include "devices/melsec/protocols/diagnosis.hpp"
#include "devices/melsec/protocols/frame.hpp"
#include "devices/melsec/protocols/request_framer.hpp"
#include "devices/melsec/protocols/service.hpp"

namespace ttyplc::melsec {

/// A link unit's session in the dedicated protocol, formats 1 to 4.
class ComputerLink final : public Session, private Sender {
 public:
  ComputerLink(const Dialect& dialect, int station, const Service& service);

  [[nodiscard]] Framer& framer() override { return framer_; }
  [[nodiscard]] LinkSettings link_settings() const override {
    return settings_of(dialect(), station_);
  }
  [[nodiscard]] Sender* sender() override { return this; }

  Acceptance accept(Frame frame, bool is_connected) override;
  [[nodiscard]] std::string_view request() const override { return pending_.frame.bytes; }
  [[nodiscard]] RequestSummary summary() const override {
    return service_.summarize(pending_.request);
  }
  Exchange serve() override;
  std::optional<Exchange> refuse(unsigned code) override;
  Exchange discard() override;
  void on_reply(ReplyStage stage) override;

  /// Call after each END. Starts an on-demand send if the program has asked for one.
  void check_on_demand(Logger& logger);
  [[nodiscard]] bool is_busy() const {
    return phase_ != Phase::listening || is_sending_ || !on_demand_.empty();
  }
  /// Shows the unit's state to the CPU, on its X inputs.
  void show_inputs();
  [[nodiscard]] std::vector<Lamp> lamps() const;

  /// As at power-on, in the format that the buffer memory has.
  void restart();
  void serialize(Archive& archive);

 private:
  enum class Phase : std::uint8_t { listening, waiting_for_cpu, waiting_to_send };
  enum class LastAnswer : std::uint8_t { none, good, refusal };

  /// A frame, parsed.
  struct Parsed {
    Frame frame;
    Header header;
    Request request;
    LowestRefusal refusals;
    bool is_damaged = false;  ///< so its command and fields cannot be trusted
    Diagnosis diagnosis;      ///< only of a request that has a refusal
  };

  [[nodiscard]] bool has_message() const override {
    return !on_demand_.empty() && !is_on_demand_sent_ && !framer_.is_in_message();
  }
  Exchange take_message() override;
  void on_sent() override;

  [[nodiscard]] const Dialect& dialect() const { return framer_.dialect(); }
  [[nodiscard]] Parsed parse(Frame frame) const;
  Exchange take_request();
  Exchange reply_with(Exchange exchange, Handled answer);
  [[nodiscard]] unsigned sequence_state() const;

  int station_;
  Service service_;
  LinkUnit& unit_;
  RequestFramer framer_;
  Parsed pending_;
  Phase phase_ = Phase::listening;
  bool is_sending_ = false;
  LastAnswer last_answer_ = LastAnswer::none;
  std::string on_demand_;  ///< its data in hex, until the last byte has left
  bool is_on_demand_sent_ = false;
};

}  // namespace ttyplc::melsec
