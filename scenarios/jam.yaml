# The support jams on its way up. The PLC sees the count stand still, and raises alarm 3 a second
# later. This plays by itself: point an HMI at it, and see what the operator would.
version: 1
title: The lift jams
devices:
  lift: {model: a3sh, machine: lift}
events:
  - {when: height > 100, once: true, inject: jam}
steps:
  - set: {height_wanted: 300, start: on}
  - {wait: alarm_code == 3, within: 10s}
  - expect: not running and height < 110
  - sleep: 3s
  # The way back to work: remove the cause, reset, and start again. It finds the origin first.
  - clear: jam
  - press: reset
  - press: start
  - {wait: done, within: 1min}
finally:
  - abs(height - 300) <= 10
