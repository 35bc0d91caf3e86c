# The support runs on past its target. The PLC makes no second try, and raises alarm 4. An HMI that
# takes "no longer running" for "done" lets a test begin at the wrong height.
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
