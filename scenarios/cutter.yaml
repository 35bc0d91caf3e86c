# Write the mode, wheel speed, feed and depth to DM0001 to DM0004 in BCD, then 1 to DM0000.
# `ttyplc list points cutter` shows the whole register map.
version: 1
title: The metallographic cutter
devices:
  cutter:
    model: cpm2ah
    machine: cutter
    mode: monitor  # from the factory it starts in run, where a host cannot write
