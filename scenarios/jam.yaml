# The support jams on its way up. The encoder's count stops changing, and one second later the PLC
# raises alarm 3. This scenario needs no host. Connect an HMI to see what the operator would see.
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
  # To recover: remove the cause, reset, and start again. The lift first searches for its origin.
  - clear: jam
  - press: reset
  - press: start
  - {wait: done, within: 1min}
finally:
  - abs(height - 300) <= 10
