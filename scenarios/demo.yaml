# What `ttyplc run` serves when it is given no scenario.
version: 1
title: Every machine, waiting for a host
devices:
  lift:
    model: a3sh
    machine: lift
  cutter:
    model: cpm2ah
    machine: cutter
    mode: monitor
