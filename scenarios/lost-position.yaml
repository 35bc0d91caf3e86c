# The lift's power fails with a surface halfway into its stock. The PLC comes back with alarm 10,
# and with its D registers cleared. A return to the origin first draws the surface back.
version: 1
title: A power cut in the lift's transfer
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
