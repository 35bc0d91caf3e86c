# Eight hours of a lift that never rests: each job changes the surface, and a return follows it.
title: A shift on the lift
devices:
  lift: {model: a3sh, machine: lift}
events:
  - when: permitted and at_origin
    set: {surface_wanted: surface % 10 + 1, height_wanted: "random(100, 499)", start: on}
  - when: permitted and not at_origin
    set: {go_origin: on}
steps:
  - sleep: 8h
always:
  - height < 520 and not alarm
finally:
  # The longest round is 2 x 1800 + 2 x 499 mm at 40 mm/s and two slides of 14 s: under 150 s.
  - jobs >= 8 * 3600 / 150
  - heartbeat >= 8 * 3600 - 1
