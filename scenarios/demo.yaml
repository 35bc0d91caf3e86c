# What `ttyplc run` plays when it is given no scenario: one job on each machine, asked for over the
# wire as a host would. Then it goes on serving, with both machines back where they began.
# It gives way to a real host: once one has commanded a machine, a wait for writes() never ends.
version: 1
title: One job on each machine, and then yours
devices:
  lift:
    model: a3sh
    machine: lift
  cutter:
    model: cpm2ah
    machine: cutter
    mode: monitor
steps_must_finish: false  # it may be stopped at any time
steps:
  - sleep: 1s
  - wait: writes(lift.command) == 0
  # The lift: start, with the present surface, to +150 mm. Then read its status.
  - send: <ENQ>00FFWW0D010003000400000096<SUM><CR><LF>
  - wait: lift.done
  - send: <ENQ>00FFWR0D011004<SUM><CR><LF>
  - wait: writes(lift.command) == 1
  - send: <ENQ>00FFWW0D0100010001<SUM><CR><LF>  # back to the origin
  - wait: lift.at_origin and lift.done
  - wait: writes(cutter.command) == 0
  # The cutter: start, at constant speed, 2800 r/min, 2.00 mm/s and 3.0 mm deep.
  - send: "@00WD000000010001280002000030<FCS>*<CR>"
  - wait: cutter.done
  - send: "@00RD01000009<FCS>*<CR>"
