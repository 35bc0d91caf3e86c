# `ttyplc run` uses this scenario by default. It runs one job on each machine, by sending frames as
# a host would. Both machines then return to their starting positions and wait for your host.
# If your host sends a command first, the demonstration stops: its next `wait` for writes() never
# becomes true.
version: 1
title: A demonstration job on each machine
devices:
  lift:
    model: a3sh
    machine: lift
  cutter:
    model: cpm2ah
    machine: cutter
    mode: monitor
steps_must_finish: false  # stopping the run early is not a failure
steps:
  - sleep: 1s
  - wait: writes(lift.command) == 0
  # Raise the lift's current surface to +150 mm. Then read the lift's status.
  - send: <ENQ>00FFWW0D010003000400000096<SUM><CR><LF>
  - wait: lift.done
  - send: <ENQ>00FFWR0D011004<SUM><CR><LF>
  - wait: writes(lift.command) == 1
  - send: <ENQ>00FFWW0D0100010001<SUM><CR><LF>  # back to the origin
  - wait: lift.at_origin and lift.done
  - wait: writes(cutter.command) == 0
  # Start a cut at constant speed: 2800 r/min, 2.00 mm/s and 3.0 mm deep.
  - send: "@00WD000000010001280002000030<FCS>*<CR>"
  - wait: cutter.done
  - send: "@00RD01000009<FCS>*<CR>"
