# To start a cut, write the mode, wheel speed, feed and depth to DM0001 to DM0004, in BCD. Then
# write 1 to DM0000. `ttyplc list points cutter` shows the whole register map.
version: 1
title: The metallographic cutter
devices:
  cutter:
    model: cpm2ah
    machine: cutter
    mode: monitor  # a new PLC starts in run, where a host cannot write
