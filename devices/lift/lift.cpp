#include "devices/lift/lift.hpp"

#include "devices/lift/control.hpp"
#include "devices/lift/mechanics.hpp"
#include "devices/lift/panel_layout.hpp"

namespace ttyplc::lift {
namespace {

Parameters parameters() {
  using P = Parameter;
  return {
      {"lift_speed", "40", P::Number{5, 500, "mm/s"}, "how fast the support moves"},
      {"coast", "4", P::Number{0, 6, "mm"},
       "how far the empty support moves after the brake is applied"},
      {"encoder_step", "0.5", P::Number{0.25, 2, "mm"}, "the distance for one encoder count"},
      {"transfer_speed", "100", P::Number{5, 5000, "mm/s"}, "how fast a surface slides"},
      {"transfer_stroke", "1400", P::Number{100, 5000, "mm"},
       "the distance from the support to a stock"},
      {"stock_depth", "800", P::Number{600, 2000, "mm"},
       "the distance from the ground to the highest stocks"},
      {"stock_pitch", "250", P::Number{100, 500, "mm"},
       "the distance between two levels of stocks"},
      {"carrying", "1", P::Integer{0, surface_count},
       "the surface on the support at the start; 0 for none"},
      {"missing", "0", P::Integer{0, surface_count},
       "a surface that has been taken away; 0 for none"},
      {"start_height", "0", P::Number{-highest_job_mm, highest_job_mm, "mm"},
       "the support's height at the start"},
      {"referenced", "true", P::Flag{},
       "whether the PLC knows that height; if not, it starts with alarm 10"},
  };
}

Result<Machine> build(const Settings& settings, Wiring& wiring, Random random) {
  const Design design{.lift_speed_mm_s = settings.get<double>("lift_speed"),
                      .coast_mm = settings.get<double>("coast"),
                      .encoder_step_mm = settings.get<double>("encoder_step"),
                      .transfer_speed_mm_s = settings.get<double>("transfer_speed"),
                      .transfer_stroke_mm = settings.get<double>("transfer_stroke"),
                      .stock_depth_mm = settings.get<double>("stock_depth"),
                      .stock_pitch_mm = settings.get<double>("stock_pitch"),
                      .missing_surface = settings.get<int>("missing"),
                      .starts_referenced = settings.get<bool>("referenced")};
  const LiftMechanics::Start start{settings.get<double>("start_height"),
                                   settings.get<int>("carrying")};
  if (start.carrying != 0 && start.carrying == design.missing_surface) {
    return failure("surface {} cannot be both missing and on the support. Set carrying to another",
                   start.carrying);
  }

  const Registers registers = wire_registers(wiring);
  const Io io = wire_io(wiring);
  const Panel panel = wire_panel(wiring);
  return Machine{std::make_unique<LiftMechanics>(design, start, io, random),
                 std::make_unique<LiftControl>(design, io, panel, registers)};
}

}  // namespace

MachineType machine_type() {
  return {.name = "lift",
          .help = "lifts one of ten road surfaces from its stock to a height",
          .model = "a3sh",
          .parameters = parameters(),
          .signals = LiftMechanics::signals(),
          .faults = types_of(faults()),
          .sample_job = "write D100 4 0 200",
          .sample_watch = "read D110 4 --signed",
          .panel = panel_layout(),
          .plots = {"height", "height_measured", "load_kg"},
          .build = build};
}

}  // namespace ttyplc::lift
