# The same power cut as in the scenario power-cut, but the PLC's battery is flat. So the PLC also
# loses the job's settings. If an HMI sends the settings only when the operator edits them, the
# cutter refuses its next start.
version: 1
title: A power cut during a move, with a flat battery
devices:
  cutter: {model: cpm2ah, machine: cutter, mode: monitor}
steps:
  - inject: battery-low
  - set: {cut_mode: 1, wheel_wanted: 2800, feed: 2, depth: 10, start: on}
  - {wait: cut_depth > 5, within: 30s}
  - expect: SR253.08  # the low-battery flag, which an HMI should show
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
