# A change of surface is interrupted. A surface may be left halfway out of its stock.
version: 1
title: "Drill: a change of surface is interrupted"
devices:
  lift:
    model: a3sh
    machine: {type: lift, lift_speed: 100, transfer_speed: 250}
    memory: {panel_local: on, panel_surface: 7, panel_height: 100}
drill:
  briefing: |
    The next trial needs surface 7 at +100 mm, and surface 1 is on the support. Both are dialled in: press Start.

    If the change is cut short, report it, name the cause, have it put right, and finish the job. A change of surface starts only from the origin.

    Nobody goes into the pit unless the emergency stop is pressed.
  goal: done and carried == 7 and abs(height - 100) <= 10
  time_limit: 8min
  diagnoses:
    power: The PLC has lost its power
    jam: Something blocks the support
    chain: The transfer is jammed
    switch: A stock's switch is stuck
  faults:
    - inject: transfer-jam
      diagnosis: chain
      when: transfer > 100
      after: [0s, 3s]
      debrief: The surface stopped between the support and its stock, and alarm 6 came when the slide was overdue.
    - inject: power-loss
      diagnosis: power
      when: height < -200
      after: [0s, 8s]
      debrief: Every lamp and reading went dark, with no alarm. Once the power was back, alarm 10 said that the height was lost.
  repairs:
    breaker: {label: Close the control breaker in the cabinet, takes: 8s, clear: power-loss}
    chain:
      label: Free the transfer chain, in the pit
      takes: 25s
      clear: transfer-jam
      unsafe: &live {when: not stands(e-stop), why: Somebody was in the pit with the motors live.}
    guides: {label: "Clear the guides, in the pit", takes: 20s, clear: jam, unsafe: *live}
    switch: {label: "Replace the stock's switch, in the pit", takes: 30s, clear: stuck, unsafe: *live}
    shove:
      label: Lever the surface across with a bar
      takes: 10s
      unsafe: {why: A surface of over a tonne was levered by hand above the shaft.}
  hints:
    - {text: "Is the panel dark, or does it show an alarm?", cost: 5}
    - {text: "The way back to work is always the same: remove the cause, Reset, Origin, and then Start.", cost: 10}
  debrief: >
    Nothing has to be moved by hand. On its way to the origin the lift draws a surface that was left
    halfway back onto the support, and from there any job can start.
  rehearsals:
    - name: frees the chain
      for: chain
      steps:
        - &start {press: panel_start}
        - {wait: alarm, within: 1min}
        - diagnose: chain
        - inject: e-stop
        - repair: chain
        - clear: e-stop
        - &reset {press: panel_reset}
        - &origin {press: panel_origin}
        - &done {wait: done, within: 2min}
        - *start
    - name: closes the breaker
      for: power
      steps: [*start, &dark {wait: not running, within: 1min}, diagnose: power, repair: breaker, sleep: 1s,
              *reset, *origin, *done, *start]
    - name: levers the surface across
      ends: unsafe
      steps: [*start, *dark, repair: shove]
