# One of three faults stops the lift on its way up. Two of them give the same alarm.
version: 1
title: "Drill: the lift stops short"
devices:
  lift:
    model: a3sh
    machine: lift
    memory: {panel_local: on, panel_height: 400}
drill:
  briefing: |
    A test vehicle is waiting for surface 1 at +400 mm. The height is dialled in: press Start, and watch the lift.

    If it does not get there, report it, name the cause, have it put right, and finish the job.

    Nobody goes into the pit unless the emergency stop is pressed.
  goal: done and abs(height - 400) <= 10
  time_limit: 5min
  diagnoses:
    encoder: The encoder has stopped counting
    brake: The brake is worn
    jam: Something blocks the support
    trip: The motor's protection has tripped
  faults:
    - inject: jam
      diagnosis: jam
      when: height > 60
      after: [0s, 5s]
      debrief: The support stopped first, and the alarm came a second later. The reading agreed with the picture.
    - inject: encoder-loss
      diagnosis: encoder
      when: height > 60
      after: [0s, 5s]
      debrief: The reading froze while the support rose for another second, so it ended about 40 mm above what was shown.
    - inject: motor-trip
      diagnosis: trip
      when: height > 60
      after: [0s, 5s]
      debrief: Alarm 2 names its cause. The relay is in the cabinet, so nobody has to go into the pit.
  repairs:
    relay: {label: Reset the motor relay in the cabinet, takes: 5s, clear: motor-trip}
    coupling:
      label: Refit the encoder's coupling, in the pit
      takes: 20s
      clear: encoder-loss
      unsafe: &live {when: not stands(e-stop), why: Somebody was in the pit with the motors live.}
    guides: {label: "Clear the guides, in the pit", takes: 20s, clear: jam, unsafe: *live}
    brake: {label: "Reline the brake, in the pit", takes: 45s, clear: brake-wear, unsafe: *live}
  never:
    - {when: height > 510, why: The support was driven onto its upper limit.}
  hints:
    - {text: Alarm 3 has two causes. Compare the reading with the scale at the right of the picture., cost: 5}
    - {text: "Press the emergency stop, have the repair done, release it, and then press Reset and Start.", cost: 10}
  debrief: >
    To the PLC a jam and a dead encoder look the same: it drives, and the count stands still. Only a look
    at the machine tells them apart. After either, the lift finds its origin again before it goes on.
  rehearsals:
    - name: locks out, and clears the guides
      for: jam
      steps:
        - &start {press: panel_start}
        - &alarm {wait: alarm, within: 30s}
        - diagnose: jam
        - inject: e-stop
        - repair: guides
        - clear: e-stop
        - &reset {press: panel_reset}
        - *start
    - name: locks out, and refits the coupling
      for: encoder
      steps: [*start, *alarm, diagnose: encoder, inject: e-stop, repair: coupling, clear: e-stop,
              *reset, *start]
    - name: resets the relay
      for: trip
      steps: [*start, *alarm, diagnose: trip, repair: relay, *reset, *start]
    - name: goes into the pit with the motors live
      ends: unsafe
      steps: [*start, *alarm, repair: guides]
