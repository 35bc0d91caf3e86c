# The cable runs beside an inverter, and noise damages one character in a hundred, in both
# directions. The link unit answers a damaged request with a NAK, or does not answer. The host must
# verify the sum of each reply, and retry. Use --seed to damage different characters.
version: 1
title: A noisy cable
seed: 1
devices:
  plc:
    model: a3sh
    memory: {D0: [100, 101, 102, 103, 104, 105, 106, 107, 108, 109]}
events:
  - {at: 0s, inject: {fault: noise, rate: 0.01}}
