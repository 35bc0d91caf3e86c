# A PLC with no machine, whose values change over time. Use it as a template for your own register
# map: ttyplc show moving-values > plant.yaml
version: 1
title: A tank with a heater and a pump
devices:
  tank:
    model: a3sh
    tags:
      batch: D200
      oil: {at: D210, type: int16, scale: 0.1, unit: °C}
      level: {at: D211, scale: 0.1, unit: "%"}
      flow: {at: D212, type: float, unit: l/min}
      product: {at: D220, type: text, length: 8}
      pump: {at: M10, help: for the host to turn on}
      full: X0
    memory: {oil: 40, level: 20, product: ISO VG46}
events:
  - {every: 1s, set: {oil: 40 + 5 * sin(time / 60), flow: "pump * random(11.5, 12.5)"}}
  - {every: 1s, set: {level: "clamp(level + 2.5 * pump - 0.5, 0, 100)"}}
  - {when: level >= 90, set: {full: on, pump: off, batch: batch + 1}}
  - {when: level < 80, set: {full: off}}
always:
  - oil >= 35 and oil <= 45
