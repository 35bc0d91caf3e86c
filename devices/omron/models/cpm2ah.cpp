#include "devices/omron/models/cpm2ah.hpp"

#include <algorithm>
#include <optional>

#include "base/text.hpp"
#include "devices/omron/program/interpreter.hpp"
#include "devices/omron/protocols/free_port.hpp"
#include "devices/omron/protocols/host.hpp"
#include "devices/omron/protocols/host_link.hpp"

namespace ttyplc::omron {
namespace {

Parameters parameters() {
  using P = Parameter;
  return {
      {"serial", "9600 7E2", P::Serial{{1200, 2400, 4800, 9600, 19200}},
       "the port's speed and character shape, in its PC Setup"},
      {"station", "0", P::Integer{0, 31}, "its node number, in its PC Setup"},
      {"mode", "run", P::Choice{{"run", "monitor", "program"}},
       "the mode at first; a host cannot write in run"},
      {"scan", "3ms", P::Time{100us, 200ms}, "how long a cycle takes"},
      {"comm_port", "peripheral", P::Choice{{"peripheral", "rs232c"}},
       "which of the CPU's ports the cable is in"},
      {"comm_switch", "false", P::Flag{}, "the front switch that forces 9600 7E2 and node 0"},
      {"lower_case", "false", P::Flag{}, "whether hex data and the FCS may be in lower case"},
  };
}

Mode mode_named(std::string_view name) {
  for (const Mode mode : {Mode::program, Mode::monitor}) {
    if (same_name(to_string(mode), name)) return mode;
  }
  return Mode::run;
}

const SerialPort& port_from(const Settings& settings) {
  return settings.get<std::string>("comm_port") == "rs232c" ? rs232c_port : peripheral_port;
}

class Cpm2ah final : public Controller {
 public:
  Cpm2ah(const Settings& settings, const LadderProgram* program)
      : plc_{.cpu =
                 Cpu(mode_named(settings.get<std::string>("mode")), settings.get<Duration>("scan")),
             .takes_lower_case = settings.get<bool>("lower_case"),
             .port = &port_from(settings),
             .switch_is_on = settings.get<bool>("comm_switch")},
        link_(plc_),
        free_port_(plc_, link_) {
    const PortSetup setup{.serial = settings.get<SerialFormat>("serial"),
                          .node = settings.get<int>("station")};
    setup.write(plc_.cpu.memory(), port_from(settings));
    if (program != nullptr) interpreter_.emplace(*program, plc_);
    may_speak_first_ = program != nullptr &&
                       std::ranges::any_of(program->instructions, [](const Instruction& each) {
                         return each.form->handle == transmit;
                       });
  }

  Memory& memory() override { return plc_.cpu.memory(); }
  LinkUnit& link() override {
    if (is_free_) return free_port_;
    return link_;
  }
  Logic* logic() override { return interpreter_ ? &*interpreter_ : nullptr; }
  [[nodiscard]] bool may_speak_first() const override { return may_speak_first_; }
  [[nodiscard]] Duration scan_time() const override { return plc_.cpu.cycle_time(); }
  [[nodiscard]] bool runs_program() const override { return plc_.cpu.is_operating(); }
  [[nodiscard]] bool has_fatal_error() const override { return plc_.cpu.errors().is_fatal(); }
  [[nodiscard]] std::string_view mode_name() const override { return to_string(plc_.cpu.mode()); }
  void hold_forced_bits() override { plc_.cpu.hold_forced_bits(); }

  [[nodiscard]] std::vector<Word> built_in_inputs() const override {
    return {area::ir.word(0), area::ir.word(1), area::ir.word(2)};
  }

  void begin_scan(Instant now, Duration elapsed, Logger& /*logger*/) override {
    now_ = now;
    plc_.cpu.begin_cycle(now, elapsed);
    link_.refresh();
    if (interpreter_) serve_program(*interpreter_, elapsed);
  }

  void set_health(const Health& health) override { plc_.cpu.set_health(health); }
  void turn_key(std::string_view mode) override { plc_.cpu.set_mode(mode_named(mode)); }
  [[nodiscard]] std::string_view key() const override { return mode_name(); }

  void power_off() override {
    plc_.cpu.power_off();
    plc_.list.clear();
  }

  void lose_retained(Instant now) override { plc_.cpu.lose_retained(now); }

  void power_on() override {
    plc_.cpu.power_on();
    link_.restart();
    free_port_.restart();
    plc_.pulses = {};
    plc_.buffers = {};
    plc_.message.clear();
  }

  void serialize(Archive& archive) override {
    archive("cpu", plc_.cpu);
    archive("object_code", plc_.object_code);
    archive.list("list", plc_.list);
    archive("link", link_);
    archive("now", now_);
    if (!interpreter_) return;
    archive("is_free", is_free_);
    archive("free_port", free_port_);
  }

  void serialize_retained(Archive& archive) override {
    plc_.cpu.serialize_retained(archive);
    archive("object_code", plc_.object_code);
  }

  [[nodiscard]] std::vector<Lamp> lamps() const override {
    const ErrorState& errors = plc_.cpu.errors();
    const bool blinks_on = now_.time_since_epoch() % 1s < 500ms;
    return {{"PWR", true},
            {"RUN", runs_program()},
            {"COMM", link_.is_busy()},
            {"ERR/ALM", errors.is_fatal() || (errors.any() && blinks_on)}};
  }

 private:
  /// What the CPU does for a program between two of its cycles.
  void serve_program(Interpreter& interpreter, Duration elapsed) {
    Memory& memory = plc_.cpu.memory();
    if (plc_.cpu.has_started_or_stopped()) {
      interpreter.restart(memory);
      for (const unsigned output : {0U, 1U}) plc_.pulses.stop(output, memory);
    }
    plc_.pulses.advance(elapsed, memory);

    PortBuffers& buffers = plc_.buffers;
    buffers.gap = link_.delay();
    buffers.hold_back = std::max(buffers.hold_back - elapsed, Duration{});
    if (link_.is_between_exchanges() && !buffers.is_leaving) is_free_ = plc_.is_free(*plc_.port);
    if (is_free_) free_port_.show_flags();
  }

  Plc plc_;
  HostLink link_;
  FreePort free_port_;
  bool is_free_ = false;
  std::optional<Interpreter> interpreter_;
  bool may_speak_first_ = false;
  Instant now_;
};

}  // namespace

Model cpm2ah() {
  return {
      .name = "cpm2ah",
      .help = "Omron CPM2AH, by Host Link",
      .parameters = parameters(),
      .sample_address = "DM0",
      .protocol = &protocol(),
      .inputs = Extent::of(area::ir.word(0), 10),
      .outputs = Extent::of(area::ir.word(10), 10),
      .areas = {{"DM0", "data memory"},
                {"IR0", "inputs, outputs and work bits"},
                {"IR200", "work bits and special relays"},
                {"HR0", "holding relays"},
                {"AR0", "auxiliary relays"},
                {"LR0", "link relays"},
                {"TIM0", "timer and counter values"},
                {"TF0", "completion flags"},
                {"DM6144", "read-only data and the PC Setup"}},
      .locate = [](const Settings& /*settings*/, std::string_view text,
                   unsigned offset) { return locate(text, offset); },
      .advise =
          [](const Settings& /*settings*/, int node) {
            return HostAdvice{.summary = fmt::format("Host Link, node {:02}", node),
                              .sample_frame = fmt::format("@{:02}RD01000004<FCS>*<CR>", node)};
          },
      .build = [](const Settings& settings, const Program* program) -> std::unique_ptr<Controller> {
        return std::make_unique<Cpm2ah>(settings, dynamic_cast<const LadderProgram*>(program));
      },
      .read_program = [](const Settings& /*settings*/,
                         const ProgramText& text) { return read_program(text); }};
}

}  // namespace ttyplc::omron
