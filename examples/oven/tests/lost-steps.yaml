title: The switch detects that the stepper has slipped
devices: ../oven.yaml
steps:
  - inject: {fault: lost-steps, slip: 5}
  - press: start
  - {wait: Alarm == 3, within: 20s}
  - expect: abs(tray - 285) < 0.1 and Cured == 0
