# A press on an A3SHCPU. It clamps a part, lowers a ram onto it, waits, and releases the part.
# `ttyplc gui press.yaml` shows the press, and `ttyplc test tests` runs its fault tests.
version: 1
title: A small press
devices:
  press:
    model: a3sh
    program: press.il
    parts:
      clamp: {type: cylinder, extend: Y20, extended: X3, retracted: X4, stroke_time: 500ms}
      ram: {type: cylinder, extend: Y21, extended: X5, retracted: X6}
      busy: {type: lamp, at: Y22}
      alarm: {type: lamp, at: Y23, colour: red}
      start: {type: button, at: X0}
      reset: {type: button, at: X1}
      guard_open: {type: button, at: X2, latching: true}
    tags:
      stage: {at: D0, help: "0 idle, 1 clamping, 2 pressing, 3 dwelling, 4 lifting, 5 releasing"}
      pressed: {at: D1, help: parts that are done}
      alarm_code: {at: D2, help: "1 a cylinder was late, 2 the guard was opened"}
      dwell: {at: D3, scale: 0.1, unit: s, help: how long the ram stays down}
    memory: {dwell: 1.5}
