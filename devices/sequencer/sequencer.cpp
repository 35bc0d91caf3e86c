#include "devices/sequencer/sequencer.hpp"

#include <algorithm>

#include "base/text.hpp"
#include "devices/sequencer/line_protocol.hpp"
#include "devices/sequencer/menu.hpp"
#include "devices/sequencer/protocol.hpp"
#include "devices/sequencer/step_form.hpp"

namespace ttyplc::sequencer {
namespace {

Parameters parameters() {
  using P = Parameter;
  return {
      {"serial", "9600 8N1", P::Serial{{1200, 2400, 4800, 9600, 19200}},
       "the port's speed and character shape"},
      {"mode", "run", P::Choice{{"run", "stop"}},
       "whether it starts by itself when the power comes"},
      {"scan", "1ms", P::Time{100us, 200ms}, "how often it looks at a step's inputs"},
      {"repeat", "true", P::Flag{}, "whether the first step follows the last"},
  };
}

class Sequencer final : public Controller {
 public:
  explicit Sequencer(const Settings& settings)
      : poll_time_(settings.get<Duration>("scan")),
        port_(memory_, sequence_, settings.get<SerialFormat>("serial")) {
    const Eeprom eeprom(memory_);
    eeprom.set(Eeprom::Option::autostart, settings.get<std::string>("mode") == "run");
    eeprom.set(Eeprom::Option::repeat, settings.get<bool>("repeat"));
    sequence_.restart(memory_);
  }

  Memory& memory() override { return memory_; }
  Endpoint& endpoint(std::size_t /*index*/) override { return port_; }
  Logic* logic() override { return &sequence_; }
  [[nodiscard]] Duration scan_time() const override {
    return std::max(poll_time_, health_.slow_scan);
  }
  [[nodiscard]] bool runs_program() const override {
    return sequence_.is_running() && !health_.is_broken;
  }
  [[nodiscard]] bool has_fatal_error() const override { return health_.is_broken; }
  [[nodiscard]] std::string_view mode_name() const override { return sequence_.state_name(); }
  [[nodiscard]] std::vector<Word> built_in_inputs() const override {
    return {inputs, analog_input, keys};
  }

  void begin_scan(Instant /*now*/, Duration /*elapsed*/, Logger& /*logger*/) override {
    if (health_.is_broken) sequence_.stop();
    menu_.serve();
  }

  void set_health(const Health& health) override {
    // Clearing the fault also does the reset that the real controller would need.
    if (health_.is_broken && !health.is_broken) sequence_.restart(memory_);
    health_ = health;
  }

  void turn_key(std::string_view mode) override {
    same_name(mode, "run") ? sequence_.start() : sequence_.stop();
  }
  [[nodiscard]] std::string_view key() const override {
    return sequence_.is_running() ? "RUN" : "STOP";
  }

  void power_off() override { memory_.clear(inputs, eeprom); }
  void lose_retained(Instant /*now*/) override {}  // an EEPROM needs no battery

  void power_on() override {
    menu_.restart();
    port_.restart();
  }

  void serialize(Archive& archive) override {
    archive("memory", memory_.words());
    archive("health", health_);
    archive("menu", menu_);
    archive("port", port_);
  }

  void serialize_retained(Archive& archive) override {
    archive("eeprom", memory_.words(eeprom, eeprom_size));
    if (archive.is_loading()) sequence_.restart(memory_);
  }

  [[nodiscard]] std::vector<Lamp> lamps() const override {
    return {{"POWER", true},
            {"RUN", runs_program()},
            {"ERROR", sequence_.has_timed_out() || health_.is_broken}};
  }

 private:
  Duration poll_time_;
  Health health_;
  Memory memory_{memory_words};
  Sequence sequence_{memory_};
  Menu menu_{memory_, sequence_};
  LineProtocol port_;
};

}  // namespace

Model model() {
  return {.name = "sequencer",
          .help = "a PIC16F877 step sequencer for pneumatics, with a menu and a line protocol",
          .parameters = parameters(),
          .sample_address = "E16",
          .endpoints = {{"serial", "the serial port", make_protocol()}},
          .inputs = Extent::between(inputs, outputs),
          .outputs = Extent::of(outputs),
          .areas = {{"E0", "the EEPROM", true},
                    {"I0", "inputs"},
                    {"O0", "outputs"},
                    {"A0", "the analog input"},
                    {"K0", "the menu's keys"},
                    {"S0", "the state"},
                    {"L0", "the display"}},
          .locate = [](const PlcConfig& /*config*/, std::string_view text,
                       unsigned offset) { return locate(text, offset); },
          .build = [](const PlcConfig& config,
                      const Program* /*program*/) -> std::unique_ptr<Controller> {
            return std::make_unique<Sequencer>(config.settings);
          },
          .steps = &step_form(),
          .name_points = name_points};
}

}  // namespace ttyplc::sequencer
