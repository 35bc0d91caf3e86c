# Two PLCs share a cable. One in four replies from the first PLC has the second PLC's node number.
# The FCS is correct, so the host notices only if it checks the node number in each reply.
version: 1
title: A reply from the wrong node
seed: 1
devices:
  first: {model: cpm2ah, station: 0, memory: {DM0: 100}}
  second: {model: cpm2ah, station: 1, line: first, memory: {DM0: 200}}
events:
  - {at: 0s, inject: {fault: first.wrong-station, chance: 0.25}}
