# The lift stops at the wrong height. If the cause is a slipping encoder, there is no alarm.
version: 1
title: "Drill: the wrong height"
devices:
  lift:
    model: a3sh
    machine: lift
    memory: {panel_local: on, panel_height: 300}
drill:
  briefing: |
    A measurement needs surface 1 at +300 mm, to within 10 mm. The height is dialled in: press Start.

    Trust the scale at the right of the picture before the reading. If the surface is not in its band, report it, name the cause, have it put right, and finish the job.

    Nobody goes into the pit unless the emergency stop is pressed.
  goal: done and abs(height - 300) <= 10 and abs(height_measured - height) <= 10
  time_limit: 6min
  diagnoses:
    brake: The brake lets the support run on
    slip: The encoder slips, and counts too little
    jam: Something blocks the support
    load: The support is overloaded
  faults:
    - inject: {fault: brake-wear, extra: 35}
      diagnosis: brake
      when: height > 20
      after: [0s, 3s]
      debrief: The reading and the scale agreed that it had gone too far, and alarm 4 said so too.
    - inject: {fault: encoder-drift, slip: 20}
      diagnosis: slip
      when: height > 20
      after: [0s, 2s]
      debrief: The reading said 300 mm and the job was "done", with the surface some 50 mm higher. The count stays wrong until the lift has found its origin again.
  repairs:
    brake:
      label: Reline the brake, in the pit
      takes: 40s
      clear: brake-wear
      unsafe: &live {when: not stands(e-stop), why: Somebody was in the pit with the motors live.}
    coupling: {label: "Tighten the encoder's coupling, in the pit", takes: 20s, clear: encoder-drift, unsafe: *live}
    guides: {label: "Clear the guides, in the pit", takes: 20s, clear: jam, unsafe: *live}
    unload: {label: Have the vehicle driven off, takes: 15s, clear: overload}
  never:
    - {when: height > 510, why: The support was driven onto its upper limit.}
  hints:
    - {text: "Does the reading agree with the scale? If it does, the encoder is sound.", cost: 5}
    - {text: "After work on the encoder, press Origin. If the origin switch disagrees with the count, press Reset and Start.", cost: 10}
  debrief: >
    The PLC knows the height only by its encoder. A worn brake is caught, since the encoder sees the
    overrun. A slipping encoder is not, until a switch contradicts it.
  rehearsals:
    - name: relines the brake
      for: brake
      steps:
        - &start {press: panel_start}
        - &stopped {wait: not running, within: 1min}
        - diagnose: brake
        - inject: e-stop
        - repair: brake
        - clear: e-stop
        - &reset {press: panel_reset}
        - *start
    - name: tightens the coupling, and finds the origin
      for: slip
      steps: [*start, *stopped, diagnose: slip, inject: e-stop, repair: coupling, clear: e-stop,
              *reset, press: panel_origin, *stopped, *reset, *start]
    - name: trusts the reading, or just tries again
      ends: out-of-time
      steps: [*start, *stopped, *reset, *start]
    - name: dials round the worn brake
      for: brake
      ends: low-score
      steps: [set: {panel_height: 265}, *start, *stopped, diagnose: brake, *reset, set: {panel_height: 300}, *start]
