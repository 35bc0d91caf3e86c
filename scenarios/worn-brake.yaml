# The support coasts past its target. The PLC does not try again, and raises alarm 4. An HMI that
# treats "not running" as "done" would let an experiment start at the wrong height.
version: 1
title: The lift's brake is worn
devices:
  lift: {model: a3sh, machine: lift}
steps:
  - inject: {fault: brake-wear, extra: 15}
  - set: {height_wanted: 200}
  - press: start
  - {wait: not running, within: 30s}
  - expect: alarm_code == 4 and not done and height > 210
  - sleep: 3s
  - clear: brake-wear
  - press: reset
  - press: start
  - {wait: done, within: 30s}
finally:
  - abs(height - 200) <= 10
