# The cutter stops while it cuts a series of slices. The cause may be in the PLC itself.
version: 1
title: "Drill: the cutter stops responding"
devices:
  cutter:
    model: cpm2ah
    machine: {type: cutter, bar: 30}
    mode: monitor
    memory: {cut_mode: 4, wheel_wanted: 2800, feed: 4, depth: 30, slices: 3, pitch: 15}
drill:
  briefing: |
    Cut three slices from the 30 mm bar in one job. The settings are in: press Start.

    If the cutter stops, report it, name the cause, have it put right, and run the job again. Look at the PLC's lamps as well as at the alarms.
  goal: done and slices_done == 3 and pitch == 15 and cut_depth >= 29.5
  time_limit: 6min
  diagnoses:
    inverter: The inverter has tripped
    key: Somebody has put the PLC in PROGRAM
    power: The PLC has lost its power
    hood: The hood has been opened
  faults:
    - inject: power-loss
      diagnosis: power
      when: cut_depth > 3
      after: [0s, 15s]
      debrief: Every lamp went out. The battery kept the settings, but the positions were lost, so the cutter had to be homed.
    - inject: {fault: mode-change, to: program}
      diagnosis: key
      when: cut_depth > 3
      after: [0s, 15s]
      debrief: PWR was lit and RUN was not. The readings stood at their last values, and so looked alive.
    - inject: inverter-trip
      diagnosis: inverter
      when: cut_depth > 3
      after: [0s, 15s]
      debrief: The PLC was running, and so could raise alarm 3.
  repairs:
    inverter: {label: Reset the inverter in the cabinet, takes: 5s, clear: inverter-trip}
    console: {label: Put the PLC back to work at its console, takes: 10s, clear: mode-change}
    breaker: {label: Close the control breaker in the cabinet, takes: 8s, clear: power-loss}
    hood: {label: Shut and latch the hood, takes: 5s, clear: hood-open}
  never:
    - {when: z_limit or x_limit, why: An axis was driven onto its limit switch.}
  hints:
    - {text: "A PLC that is not running raises no alarm. Are PWR and RUN both lit?", cost: 5}
    - {text: "The way back to work: remove the cause, Reset, Home, and then Start.", cost: 10}
  debrief: No alarm is not the same as no fault. When the panel says nothing, ask first whether the PLC is running.
  rehearsals:
    - name: closes the breaker
      for: power
      steps:
        - &start {press: start}
        - &cutting {wait: cut_depth > 2, within: 1min}
        - &rest {wait: wheel == 0, within: 1min}
        - diagnose: power
        - repair: breaker
        - &breath {sleep: 1s}
        - &reset {press: reset}
        - &home {press: home}
        - &ready {wait: ready, within: 1min}
        - *start
    - name: puts the PLC back to work
      for: key
      steps: [*start, *cutting, *rest, diagnose: key, repair: console, *breath, *reset, *home, *ready, *start]
    - name: resets the inverter
      for: inverter
      steps: [*start, *cutting, *rest, diagnose: inverter, repair: inverter, *breath, *reset, *home, *ready, *start]
    - name: tries every repair, and names no cause
      ends: low-score
      steps: [*start, *cutting, *rest, repair: inverter, repair: console, repair: breaker, *breath, *reset, *home,
              *ready, *start]
