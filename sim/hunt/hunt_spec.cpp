#include "sim/hunt/hunt_spec.hpp"

#include <utility>

#include "base/user_error.hpp"
#include "sim/runtime/retain_files.hpp"

namespace ttyplc::hunt {

Scenario HuntSpec::scenario_for(const Trial& trial) const {
  Loaded loaded = parse_scenario(source.yaml, source.folder, trial.events());
  if (!loaded) throw UserError("{}", loaded.error().front().in(name));
  Scenario& scenario = *loaded;
  scenario.world.seed = seed.value_or(scenario.world.seed);
  runtime::use_retained_once(scenario);
  for (LineSpec& line : scenario.lines) {
    if (line.port.kind == PortSpec::Kind::serial) line.port.kind = PortSpec::Kind::pty;
    line.port.path.clear();
    line.port.number = 0;
  }
  return std::move(scenario);
}

}  // namespace ttyplc::hunt
