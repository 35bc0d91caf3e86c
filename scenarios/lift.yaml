# To start a job, write a surface to D101 and a height to D102. Then set bit 2 of D100.
# `ttyplc list points lift` shows the whole register map.
version: 1
title: The road-surface lift
devices:
  lift:
    model: a3sh
    machine: lift
