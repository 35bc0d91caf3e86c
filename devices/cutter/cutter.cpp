#include "devices/cutter/cutter.hpp"

#include "devices/cutter/control.hpp"
#include "devices/cutter/mechanics.hpp"
#include "devices/cutter/panel_layout.hpp"

namespace ttyplc::cutter {
namespace {

Parameters parameters() {
  using P = Parameter;
  return {
      {"bar", "150", P::Number{1, largest_bar_mm, "mm"}, "the bar's diameter"},
      {"hardness", "1", P::Number{0.1, 20, "times"},
       "the bar's hardness; at 1, the highest feed speed is just below an overload"},
      {"rapid_speed", "25", P::Number{1, 60, "mm/s"},
       "how fast the axes move when they are not cutting"},
      {"start_x", "0", P::Number{0, travel_mm[x_axis], "mm"}, "the X position at the start"},
      {"start_y", "0", P::Number{0, travel_mm[y_axis], "mm"}, "the Y position at the start"},
      {"start_z", "0", P::Number{0, work_top_mm, "mm"}, "the Z position at the start"},
      {"homed", "true", P::Flag{}, "whether the PLC knows those positions"},
      {"hood_shut", "true", P::Flag{}, "whether the hood is shut"},
      {"clamped", "true", P::Flag{}, "whether the bar is clamped"},
  };
}

Result<Machine> build(const Settings& settings, Wiring& wiring, Random /*random*/) {
  const CutterMechanics::Start physical{
      .bar_mm = settings.get<double>("bar"),
      .hardness = settings.get<double>("hardness"),
      .position_mm = {settings.get<double>("start_x"), settings.get<double>("start_y"),
                      settings.get<double>("start_z")}};
  CutterControl::Start known{.rapid_mm_s = settings.get<double>("rapid_speed")};
  if (settings.get<bool>("homed")) known.known_position_mm = physical.position_mm;

  const Registers registers = wire_registers(wiring);
  const Io io = wire_io(wiring);
  Machine machine{std::make_unique<CutterMechanics>(physical, io),
                  std::make_unique<CutterControl>(known, io, registers)};
  if (!settings.get<bool>("hood_shut")) machine.first_faults.emplace_back("hood-open");
  if (!settings.get<bool>("clamped")) machine.first_faults.emplace_back("clamp-loss");
  return machine;
}

}  // namespace

MachineType machine_type() {
  return {.name = "cutter",
          .help = "cuts metallographic samples from a bar with an abrasive wheel",
          .model = "cpm2ah",
          .parameters = parameters(),
          .signals = CutterMechanics::signals(),
          .faults = types_of(faults()),
          .sample_job = "write DM0 1 1 2800 200 200 --bcd",
          .sample_watch = "read DM101 7 --bcd",
          .panel = panel_layout(),
          .plots = {"z", "wheel", "motor_load"},
          .build = build};
}

}  // namespace ttyplc::cutter
