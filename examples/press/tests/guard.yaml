title: Opening the guard retracts the ram, and nothing starts until the guard is shut
devices: ../press.yaml
steps:
  - press: start
  - {wait: ram > 0.3, within: 2s}
  - set: {guard_open: on}
  - {wait: ram == 0 and alarm_code == 2, within: 400ms}
  - press: reset
  - press: start
  - sleep: 2s
  - expect: clamp == 0 and pressed == 0
always:
  - ram < 0.35
