# Each `ttyplc ctl press start` moves two cylinders in the order A+ B+ B- A-.
# `ttyplc gui sequencer` shows the display and the keys.
# `ttyplc host sequencer send 'STATE<CR>'` reads the state through the serial port.
version: 1
title: The step sequencer
devices:
  sequencer:
    model: sequencer
    parts:
      a: {type: cylinder, extend: O0, retracted: I1, extended: I2}
      b: {type: cylinder, extend: O1, retracted: I3, extended: I4}
      start: {type: button, at: I0}
    steps:
      - {when: start and a_retracted and b_retracted, outputs: a_extend}
      - {when: a_extended, timeout: 3s, outputs: [a_extend, b_extend]}
      - {when: b_extended, timeout: 3s, outputs: a_extend}
      - {when: b_retracted, timeout: 3s, outputs: none}
      - {when: a_retracted, timeout: 3s, outputs: none}
