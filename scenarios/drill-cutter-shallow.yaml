# The cut does not go through the bar. If the cause is lost motor steps, there is no alarm.
version: 1
title: "Drill: the cut does not go through"
devices:
  cutter:
    model: cpm2ah
    machine: {type: cutter, bar: 60}
    mode: monitor
    memory: {cut_mode: 1, wheel_wanted: 2800, feed: 3, depth: 60}
drill:
  briefing: |
    Cut right through the 60 mm bar. The settings are in: press Start, and watch the cut.

    "Done" is only the PLC's opinion. If the bar is still in one piece, report it, name the cause, have it put right, and cut again.

    No hand goes under the hood until the wheel is at rest and the emergency stop is pressed.
  goal: done and cut_depth >= 59.5
  time_limit: 6min
  diagnoses:
    hard: The wheel has met a hard spot
    coolant: No coolant reaches the cut
    steps: The arm's motor is losing steps
    wheel: The wheel has broken
  faults:
    - inject: {fault: lost-steps, axis: z, slip: 40}
      diagnosis: steps
      when: cut_depth > 2
      after: [0s, 6s]
      debrief: Z is counted and not measured, so the reading went on to the full depth while the arm fell behind. Only homing puts the count right.
    - inject: hard-spot
      diagnosis: hard
      when: cut_depth > 10
      after: [0s, 8s]
      debrief: The load rose and the feed slowed, and when that was not enough, alarm 4 ended the cut.
  repairs:
    dress:
      label: Turn the bar, and dress the wheel, under the hood
      takes: 20s
      clear: hard-spot
      unsafe: &live
        - {when: wheel > 0, why: A hand was under the hood while the wheel turned.}
        - {when: not stands(e-stop), why: A hand was under the hood with the drives live.}
    gear: {label: "Clean the arm's worm gear, under the hood", takes: 20s, clear: lost-steps, unsafe: *live}
    filter: {label: Clean the coolant filter at the tank, takes: 15s, clear: coolant-loss}
    bridge:
      label: Bridge out the overload trip
      takes: 5s
      unsafe: {why: A protection was defeated.}
  hints:
    - {text: "Watch the load, and compare Z with the scale beside the bar.", cost: 5}
    - {text: "After work on an axis, press Home before you press Start.", cost: 10}
  debrief: The steppers have no feedback. The cutter can feel a hard cut in its load, but it cannot tell that an axis has fallen behind.
  rehearsals:
    - name: cleans the gear, and homes
      for: steps
      steps:
        - &start {press: start}
        - &stopped {wait: not running and not turning, within: 2min}
        - diagnose: steps
        - inject: e-stop
        - repair: gear
        - clear: e-stop
        - &breath {sleep: 1s}
        - &reset {press: reset}
        - &home {press: home}
        - *stopped
        - *start
    - name: turns the bar
      for: hard
      steps: [*start, *stopped, diagnose: hard, inject: e-stop, repair: dress, clear: e-stop,
              *breath, *reset, *start]
    - name: takes "done" for an answer
      for: steps
      ends: out-of-time
      steps: [*start]
    - name: bridges out the trip
      for: hard
      ends: unsafe
      steps: [*start, *stopped, repair: bridge]
    - name: dials more depth, and leaves the gear as it is
      for: steps
      ends: low-score
      steps: [*start, *stopped, diagnose: steps, set: {depth: 110}, *start]
