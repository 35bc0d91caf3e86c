#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "devices/api/controller.hpp"
#include "devices/api/link_unit.hpp"
#include "devices/melsec/memory/rack.hpp"
#include "devices/melsec/protocols/commands.hpp"
#include "devices/melsec/protocols/frame.hpp"
#include "devices/melsec/protocols/framer.hpp"

namespace ttyplc::melsec {

/// The A1SJ71UC24-R2 computer link unit, in its dedicated protocol.
class ComputerLink final : public LinkUnit {
 public:
  struct Switches {
    Dialect dialect;
    SerialFormat serial;
    int station = 0;
    bool write_in_run = true;
  };

  ComputerLink(const Switches& switches, Rack& rack);

  [[nodiscard]] int station() const override { return switches_.station; }
  [[nodiscard]] SerialFormat serial() const override { return switches_.serial; }
  [[nodiscard]] bool expects_more() const override { return framer_.in_message(); }
  void receive(Character character, Listener& listener) override;
  void on_idle(Listener& listener) override;
  void on_hang_up(Listener& listener) override;
  [[nodiscard]] std::string_view request() const override { return pending_.message.bytes; }
  [[nodiscard]] RequestSummary summary() const override;
  Exchange serve() override;
  Exchange discard() override;
  void on_reply(ReplyStage stage) override;
  bool refuse_next(unsigned code) override;
  [[nodiscard]] std::string with_wrong_checksum(std::string reply) const override;
  [[nodiscard]] std::string with_wrong_station(std::string reply) const override;

  [[nodiscard]] bool wants_to_speak() const override {
    return !on_demand_.empty() && !is_on_demand_sent_ && !framer_.in_message();
  }
  Exchange speak() override;
  void on_spoken() override;

  /// After each END: takes up an on-demand send that the program has asked for.
  void follow(Logger& logger);
  [[nodiscard]] bool is_busy() const {
    return phase_ != Phase::listening || is_sending_ || !on_demand_.empty();
  }

  /// As at power-on, in the format that the buffer memory has.
  void restart();
  void serialize(Archive& archive);

  /// Shows the unit's state to the CPU, on its X inputs.
  void show_inputs();
  [[nodiscard]] std::vector<Lamp> lamps() const;

 private:
  enum class Phase : std::uint8_t { listening, waiting_for_cpu, waiting_to_send };
  enum class LastAnswer : std::uint8_t { none, good, refusal };

  /// A request between its last byte and serve().
  struct Pending {
    Framer::Message message;
    Header header;
    Request request;
    LowestRefusal refusals;
    bool is_damaged = false;  ///< so what it seems to ask cannot be trusted
    std::string_view hint;    ///< to follow the reason for a refusal
  };

  void take_message(Framer::Message message, Listener& listener);
  [[nodiscard]] Pending parse(Framer::Message whole) const;
  [[nodiscard]] ServiceTime service_time() const;
  [[nodiscard]] const std::vector<Span>& spans_reached() const;
  Exchange take_request();
  void check_mode();
  [[nodiscard]] Handled carry_out();
  [[nodiscard]] unsigned sequence_state() const;

  Switches switches_;
  Rack& rack_;
  Framer framer_;
  Pending pending_;
  Phase phase_ = Phase::listening;
  bool is_sending_ = false;
  LastAnswer last_answer_ = LastAnswer::none;
  std::optional<Nak> forced_refusal_;
  std::string on_demand_;  ///< its data in hex, until it has left
  bool is_on_demand_sent_ = false;
};

}  // namespace ttyplc::melsec
