# The wheel breaks 5 mm into the bar, and the cutter stops with alarm 6. The cutter refuses a reset
# until the wheel has been replaced.
version: 1
title: The cutter's wheel breaks
devices:
  cutter: {model: cpm2ah, machine: cutter, mode: monitor}
events:
  - {when: cut_depth > 5, once: true, inject: wheel-break}
steps:
  - set: {cut_mode: 1, wheel_wanted: 2800, feed: 2, depth: 10, start: on}
  - {wait: alarm_code == 6, within: 30s}
  - {wait: not turning, within: 10s}
  - press: reset
  - expect: alarm and refusal == 5
  - clear: wheel-break
  - press: reset
  - press: start
  - {wait: done, within: 1min}
finally:
  - cut_depth >= 10
