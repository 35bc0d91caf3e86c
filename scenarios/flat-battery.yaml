# The same power cut as in power-cut, with a battery that has long been low. The settings are gone
# too, so an HMI that sends them only when they are edited has its start refused.
version: 1
title: A power cut in mid-move, with a flat battery
devices:
  cutter: {model: cpm2ah, machine: cutter, mode: monitor}
steps:
  - inject: battery-low
  - set: {cut_mode: 1, wheel_wanted: 2800, feed: 2, depth: 10, start: on}
  - {wait: cut_depth > 5, within: 30s}
  - expect: SR253.08  # the warning that nobody showed
  - inject: {fault: power-loss, for: 4s}
  - sleep: 5s
  - expect: depth == 0 and not homed
  - press: home
  - {wait: homed, within: 1min}
  - press: start
  - expect: refusal == 3
  - set: {cut_mode: 1, wheel_wanted: 2800, feed: 2, depth: 10}
  - press: start
  - {wait: done, within: 1min}
finally:
  - cut_depth >= 10
