#include "devices/melsec/models/a3sh.hpp"

#include "base/notation.hpp"
#include "base/text.hpp"
#include "devices/melsec/memory/devices.hpp"
#include "devices/melsec/memory/latch.hpp"
#include "devices/melsec/models/link_module.hpp"
#include "devices/melsec/program/interpreter.hpp"
#include "devices/melsec/protocols/host.hpp"

namespace ttyplc::melsec {
namespace {

Result<void> check_latch(std::string_view text) {
  return parse_latch(text).map([](const auto&) {});
}

Parameters parameters() {
  using P = Parameter;
  return {
      {"serial", "19200 7E1", P::Serial{{300, 600, 1200, 2400, 4800, 9600, 19200}},
       "the link unit's speed and character shape"},
      {"station", "0", P::Integer{0, 31}, "its station number; frames have it in hex"},
      {"mode", "run", P::Choice{{"run", "stop", "pause"}}, "where the CPU's key is"},
      {"scan", "3.51ms", P::Time{100us, 200ms}, "how long the program takes to scan"},
      {"format", "4",
       P::Integer{.minimum = 1, .maximum = 4, .words = {"no-protocol", "bidirectional"}},
       "the dedicated protocol's format, or a mode in which the program talks"},
      {"sum_check", "true", P::Flag{}, "whether frames end with a sum"},
      {"format3_gg", "false", P::Flag{}, "whether format 3 puts GG before a reply's data"},
      {"write_in_run", "true", P::Flag{}, "the switch that lets a host write during RUN"},
      {"link_io", "0xE0", P::Integer{0, 0x7E0, 0x10, true}, "the link unit's first I/O number"},
      {"remote_stop", "false", P::Flag{}, "whether another unit holds the CPU in remote STOP"},
      {"latch", "L1000-L2047", P::Text{"ranges with commas between them, or none", check_latch},
       "the devices that the battery keeps, beside the file registers"},
      {"file_registers", "8192", P::Integer{0, 8192, 1024}, "how many R registers there are"},
      {"extension_blocks", "28", P::Integer{0, 256}, "blocks of extension file registers"},
      {"main_steps", "8192", P::Integer{1024, 30720, 1024}, "the main program's capacity"},
      {"sub_steps", "8192", P::Integer{0, 30720, 1024}, "the subprogram's capacity"},
      {"fast_timers", "200", P::Integer{0, 256, 8}, "the first timer that ticks in 10 ms"},
      {"retentive_timers", "256", P::Integer{0, 256, 8}, "the first retentive timer; 256 for none"},
      {"operation_error", "continue", P::Choice{{"continue", "stop"}},
       "what the CPU does after one"},
  };
}

CpuParameters cpu_parameters_from(const Settings& settings) {
  const auto count = [&](std::string_view name) {
    return static_cast<unsigned>(settings.get<int>(name));
  };
  return {.link_io = count("link_io"),
          .file_registers = count("file_registers"),
          .extension_blocks = count("extension_blocks"),
          .main_steps = count("main_steps"),
          .sub_steps = count("sub_steps")};
}

Mode mode_named(std::string_view name) {
  for (const Mode key : {Mode::stop, Mode::pause}) {
    if (same_name(to_string(key), name)) return key;
  }
  return Mode::run;
}

Cpu::Setup cpu_setup_from(const Settings& settings) {
  return {.key = mode_named(settings.get<std::string>("mode")),
          .scan = settings.get<Duration>("scan"),
          .stopped_by_other_unit = settings.get<bool>("remote_stop"),
          .latched = parse_latch(settings.get<std::string>("latch")).value()};
}

Interpreter::Setup interpreter_setup_from(const Settings& settings) {
  return {.timers = {static_cast<unsigned>(settings.get<int>("fast_timers")),
                     static_cast<unsigned>(settings.get<int>("retentive_timers"))},
          .stops_at_error = settings.get<std::string>("operation_error") == "stop"};
}

ComputerLink::Switches switches_from(const Settings& settings) {
  ComputerLink::Switches switches{Dialect::from(settings), settings.get<SerialFormat>("serial"),
                                  settings.get<int>("station"), settings.get<bool>("write_in_run")};
  // Its lengths and sums are binary.
  if (switches.dialect.is_bidirectional() && !settings.is_given("serial"))
    switches.serial.data_bits = 8;
  return switches;
}

class A3sh final : public Controller {
 public:
  A3sh(const Settings& settings, const ListProgram* program)
      : format_(settings.get<int>("format")),
        rack_{cpu_parameters_from(settings), Cpu(cpu_setup_from(settings)), BufferMemory(format_)},
        link_(switches_from(settings), rack_) {
    if (program != nullptr) interpreter_.emplace(*program, interpreter_setup_from(settings), rack_);
  }

  Memory& memory() override { return rack_.cpu.memory(); }
  LinkUnit& link() override { return link_.protocol(); }
  Logic* logic() override { return interpreter_ ? &*interpreter_ : nullptr; }
  [[nodiscard]] bool may_speak_first() const override {
    return !link_.is_dedicated() || (interpreter_ && interpreter_->writes_to_link_unit());
  }
  [[nodiscard]] Duration scan_time() const override { return rack_.cpu.scan_time(); }
  [[nodiscard]] bool runs_program() const override { return rack_.cpu.mode() == Mode::run; }
  [[nodiscard]] bool has_fatal_error() const override { return rack_.cpu.has_fatal_error(); }
  [[nodiscard]] std::string_view mode_name() const override { return to_string(rack_.cpu.mode()); }

  void begin_scan(Instant now, Duration elapsed, Logger& logger) override {
    rack_.cpu.begin_scan(now, elapsed);
    link_.refresh(now, logger);
  }

  void set_health(const Health& health) override { rack_.cpu.set_health(health); }
  void turn_key(std::string_view mode) override { rack_.cpu.turn_key(mode_named(mode)); }
  [[nodiscard]] std::string_view key() const override { return to_string(rack_.cpu.setup().key); }

  void power_off() override {
    rack_.cpu.power_off();
    rack_.buffer = BufferMemory(format_);
    rack_.monitor_lists.clear();
    rack_.global_signal = false;
  }

  void lose_retained(Instant now) override {
    rack_.cpu.lose_retained(now);
    rack_.stores.clear();
    if (interpreter_) interpreter_->write_presets();
  }

  void power_on() override { link_.restart(); }

  void serialize(Archive& archive) override {
    rack_.serialize(archive);
    archive("link", link_);
  }

  void serialize_retained(Archive& archive) override {
    rack_.cpu.serialize_retained(archive);
    rack_.serialize_stores(archive);
    // Each run loads the program afresh, and its presets with it.
    if (interpreter_ && archive.is_loading()) interpreter_->write_presets();
  }

  [[nodiscard]] std::vector<Lamp> lamps() const override {
    std::vector<Lamp> lamps = link_.lamps();
    lamps.insert(lamps.begin(),
                 {{"POWER", true}, {"RUN", runs_program()}, {"ERROR", rack_.cpu.has_error()}});
    return lamps;
  }

 private:
  int format_;
  Rack rack_;
  LinkModule link_;
  std::optional<Interpreter> interpreter_;
};

Result<Address> locate(const Settings& settings, std::string_view text, unsigned offset) {
  const auto first = parse_address(text);
  if (!first) return tl::unexpected(first.error());
  const TypedAddress typed = *first + offset;
  const Device device = typed.device;
  const CpuParameters cpu_parameters = cpu_parameters_from(settings);
  return check_span(device, 1, cpu_parameters.file_registers).map([&] {
    Address address = address_of(device);
    address.name = typed.name();
    if (typed.bit_of_word) address.bit = typed.bit_of_word;
    if (device.is(area::r)) address.area_end = area::r.start + cpu_parameters.file_registers;
    const bool is_terminal = device.is(area::x) || device.is(area::y);
    if (is_terminal && device.number >= cpu_parameters.link_io &&
        device.number < cpu_parameters.link_io + CpuParameters::link_points) {
      address.reserved_for = "the link unit, which takes 32 I/O numbers from link_io";
    }
    return address;
  });
}

HostAdvice advise(const Settings& settings, int station) {
  const Dialect dialect = Dialect::from(settings);
  if (!dialect.is_dedicated()) {
    const std::string_view name = dialect.is_bidirectional() ? "bidirectional" : "no-protocol";
    const std::string_view frame =
        dialect.is_bidirectional() ? "<ENQ><01><00>OK<SUM16>" : "OK<CR><LF>";
    return {std::string(name), {fmt::format("--format {}", name)}, std::string(frame), false};
  }
  const Dialect usual;
  HostAdvice advice{fmt::format("format {}, sum check {}, station {}", dialect.format,
                                dialect.sum_check ? "on" : "off",
                                hex(static_cast<unsigned>(station), 2))};
  if (dialect.format != usual.format)
    advice.options.push_back(fmt::format("--format {}", dialect.format));
  if (!dialect.sum_check) advice.options.emplace_back("--no-sum");
  const Header header{dialect.format == 2 ? "00" : "", hex(static_cast<unsigned>(station), 2),
                      std::string(own_cpu)};
  advice.sample_frame = fmt::format("{}{}WR0D011004{}{}{}", spell(std::string(1, dialect.opener())),
                                    header.text(), dialect.format == 3 ? "<ETX>" : "",
                                    dialect.sum_check ? "<SUM>" : "", spell(dialect.terminator()));
  return advice;
}

}  // namespace

Model a3sh() {
  return {
      .name = "a3sh",
      .help = "Mitsubishi A3SHCPU with an A1SJ71UC24-R2 computer link unit",
      .parameters = parameters(),
      .sample_address = "D0",
      .protocol = &protocol(),
      .inputs = Extent::between(area::x.start, area::x.end()),
      .outputs = Extent::between(area::y.start, area::y.end()),
      .areas = {{"D0", "data registers"},
                {"X0", "inputs"},
                {"Y0", "outputs"},
                {"M0", "relays"},
                {"B0", "link relays"},
                {"W0", "link registers"},
                {"F0", "annunciators"},
                {"R0", "file registers"},
                {"TN0", "timer values"},
                {"TS0", "timer contacts"},
                {"TC0", "timer coils"},
                {"CN0", "counter values"},
                {"CS0", "counter contacts"},
                {"CC0", "counter coils"},
                {"M9000", "special relays"},
                {"D9000", "special registers"}},
      .locate = locate,
      .advise = advise,
      .build = [](const Settings& settings, const Program* program) -> std::unique_ptr<Controller> {
        return std::make_unique<A3sh>(settings, dynamic_cast<const ListProgram*>(program));
      },
      .read_program =
          [](const Settings& settings, const ProgramText& text) {
            return read_program(text, cpu_parameters_from(settings),
                                interpreter_setup_from(settings).timers);
          }};
}

}  // namespace ttyplc::melsec
