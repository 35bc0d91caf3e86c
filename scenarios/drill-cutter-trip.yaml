# One of three faults ends a cut with an alarm. For two of the repairs, the hood must be opened.
version: 1
title: "Drill: the cut is interrupted"
devices:
  cutter:
    model: cpm2ah
    machine: {type: cutter, bar: 60}
    mode: monitor
    memory: {cut_mode: 1, wheel_wanted: 2800, feed: 3, depth: 60}
drill:
  briefing: |
    Cut a sample from the 60 mm bar. The settings are in: press Start, and watch the cut.

    If it is broken off, report it, name the cause, have it put right, and make the cut again.

    No hand goes under the hood until the wheel is at rest and the emergency stop is pressed.
  goal: done and cut_depth >= 59.5
  time_limit: 5min
  diagnoses:
    clamp: The work has come loose
    coolant: No coolant reaches the cut
    inverter: The inverter has tripped
    wheel: The wheel has broken
  faults:
    - inject: wheel-break
      diagnosis: wheel
      when: cut_depth > 5
      after: [0s, 10s]
      debrief: What is left of a broken wheel turns on for seconds. The hood is there to hold the pieces.
    - inject: coolant-loss
      diagnosis: coolant
      when: cut_depth > 5
      after: [0s, 10s]
      debrief: The jet failed two seconds before the alarm. A dry cut burns the structure that the sample is meant to show.
    - inject: clamp-loss
      diagnosis: clamp
      when: cut_depth > 5
      after: [0s, 10s]
      debrief: A loose bar can pinch the wheel and break it, so the cutter stops at once.
  repairs:
    wheel:
      label: Fit a new wheel, under the hood
      takes: 25s
      clear: wheel-break
      unsafe: &live
        - {when: wheel > 0, why: A hand was under the hood while the wheel turned.}
        - {when: not stands(e-stop), why: A hand was under the hood with the drives live.}
    clamp: {label: "Clamp the bar again, under the hood", takes: 10s, clear: clamp-loss, unsafe: *live}
    filter: {label: Clean the coolant filter at the tank, takes: 15s, clear: coolant-loss}
    inverter: {label: Reset the inverter in the cabinet, takes: 5s, clear: inverter-trip}
  hints:
    - {text: The alarm names what its sensor saw. The picture will bear it out., cost: 5}
    - {text: "Wait for 0 r/min, press the emergency stop, have the repair done, release it, and then press Reset and Start.", cost: 10}
  debrief: An alarm stops the axes at once, but the wheel takes seconds to run down. Haste is the danger here.
  rehearsals:
    - name: waits, locks out, and fits a wheel
      for: wheel
      steps:
        - &start {press: start}
        - &alarm {wait: alarm, within: 1min}
        - diagnose: wheel
        - inject: e-stop
        - &rest {wait: not turning, within: 10s}
        - repair: wheel
        - clear: e-stop
        - &breath {sleep: 1s}
        - &reset {press: reset}
        - *start
    - name: cleans the filter
      for: coolant
      steps: [*start, *alarm, diagnose: coolant, repair: filter, *breath, *reset, *start]
    - name: waits, locks out, and clamps the bar
      for: clamp
      steps: [*start, *alarm, diagnose: clamp, inject: e-stop, *rest, repair: clamp, clear: e-stop, *breath, *reset, *start]
    - name: reaches in while the wheel runs down
      ends: unsafe
      steps: [*start, *alarm, inject: e-stop, repair: wheel]
