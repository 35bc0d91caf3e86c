# A curing oven on a CPM2AH. When the oven is hot, a stepper motor moves a tray in and out again.
# `ttyplc gui oven.yaml` shows the oven, and `ttyplc test tests` runs its fault tests.
version: 1
title: A curing oven
devices:
  oven:
    model: cpm2ah
    mode: monitor
    program: {file: oven.txt, symbols: symbols.txt}
    # You can name a terminal by its symbol in the program, such as AtHome.
    parts:
      tray: {type: axis, pulses: IR10.00, forward: IR10.01, step: 0.1, length: 400,
             low_limit: AtHome, switches: {Inside: 300}}
      heat: {type: lag, feed: Heater, rest: 20, top: 220, time_constant: 20s, unit: °C,
             reading: Temperature, bcd: true}
      fan: {type: motor, run: Blow, at_speed: AirFlows}
      fault: {type: lamp, at: IR10.04, colour: red}
      start: {type: button, at: IR0.00}
      reset: {type: button, at: IR0.01}
    memory:
      SetPoint: 120
      CureTime: 50
      DM20: [0x3000, 0, 0x3000, 0x8000]   # 3,000 pulses in, and the same back
      DM24: [0x0010, 0x0200, 0x0010]      # ramp: 100 Hz every 10 ms, up to 2 kHz, from 100 Hz
