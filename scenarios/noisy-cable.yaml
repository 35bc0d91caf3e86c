# The cable runs beside an inverter, and one character in a hundred is hit, both ways. The unit
# answers a damaged request with a NAK, or not at all. A host must check each reply's sum, and try
# again. --seed gives other noise.
version: 1
title: A noisy cable
seed: 1
devices:
  plc:
    model: a3sh
    memory: {D0: [100, 101, 102, 103, 104, 105, 106, 107, 108, 109]}
events:
  - {at: 0s, inject: {fault: noise, rate: 0.01}}
