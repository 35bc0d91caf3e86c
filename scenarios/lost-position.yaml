# The lift's power fails while a surface is halfway into its stock. The PLC restarts with alarm 10,
# and its D registers are cleared. `go_origin` first pulls the surface back onto the support.
version: 1
title: A power cut while the lift transfers a surface
devices:
  lift: {model: a3sh, machine: lift}
steps:
  - set: {surface_wanted: 2, height_wanted: 0, start: on}
  - {wait: transfer > 700, within: 1min}
  - inject: {fault: power-loss, for: 3s}
  - {wait: alarm_code == 10, within: 4s}
  - expect: surface_wanted == 0 and where_1 == 3
  - press: reset
  - press: go_origin
  - {wait: done, within: 2min}
finally:
  - carried == 1 and abs(height) <= 10
