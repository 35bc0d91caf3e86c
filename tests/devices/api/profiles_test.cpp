// A CPU of a known family needs only a profile. These two are made up.

#include "devices/melsec/models/profiles.hpp"

#include "devices/melsec/models/a_series.hpp"
#include "devices/omron/models/cpm_series.hpp"
#include "devices/omron/models/profiles.hpp"
#include "support/frames.hpp"
#include "support/host.hpp"
#include "support/test.hpp"

namespace ttyplc::testing {
namespace {

Scenario scenario_for(const Model& model, const std::string& listing) {
  DeviceSpec device;
  device.name = "plc";
  device.model = &model;
  device.settings = Settings(model.parameters);
  device.endpoints = {{model.endpoints.data(), device.settings}};
  device.lines = {0};
  device.program = model.read_program(device, {"test", listing}).value();
  return {.world = {.devices = {device}, .line_count = 1}};
}

TEST_CASE("profiles: a MELSEC CPU with other sizes, octal inputs and another type code") {
  static constexpr melsec::CpuProfile profile = [] {
    melsec::CpuProfile cpu = melsec::a3sh;
    cpu.type_code = "7E";
    cpu.x.base = 8;
    cpu.b.count = 0x20;
    cpu.d.count = 3000;
    return melsec::lay_out(cpu);
  }();
  const Model model = melsec::make_model(profile);
  const Scenario scenario = scenario_for(model, "LD M9036\nOUT T1 K5\nLD T1\nMOV K7 D2999\nEND");
  JournalHistory history;
  Simulation simulation(scenario, {}, history);
  Host host(simulation, "plc");

  const Framing frames;
  CHECK(host.ask(frames.request("PC0")) == frames.data("7E"));
  CHECK(host.ask(frames.request("WR0D299901")) == frames.data("0007"));
  CHECK(host.ask(frames.request("WR0D299902")) == frames.nak("06"));
  CHECK(host.ask(frames.request("BR0B002001")) == frames.nak("06"));
  CHECK(host.ask(frames.request("BR0X000801")) == frames.nak("06"));
  CHECK(scenario.world.devices[0].locate("X7", 1)->name == "X10");
}

TEST_CASE("profiles: an Omron CPU with other sizes and another model code") {
  static constexpr omron::CpuProfile profile = [] {
    omron::CpuProfile cpu = omron::cpm2ah;
    cpu.model_code = "7E";
    cpu.hr.count = 100;
    cpu.tim.count = cpu.tf.count = 512;
    return omron::lay_out(cpu);
  }();
  const Model model = omron::make_model(profile);
  const Scenario scenario =
      scenario_for(model, "LD 253.13\nTIM 500 #0005\nLD TIM500\nMOV #0007 HR99\nEND");
  JournalHistory history;
  Simulation simulation(scenario, {}, history);
  Host host(simulation, "plc");

  CHECK(host.ask(sealed("@00MM")) == sealed("@00MM007E"));
  CHECK(host.ask(sealed("@00RH00990001")) == sealed("@00RH000007"));
  CHECK(host.ask(sealed("@00RH00990002")) == sealed("@00RH15"));
}

}  // namespace
}  // namespace ttyplc::testing
