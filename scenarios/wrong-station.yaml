# Two PLCs share a cable, and one reply in four of the first bears the second's number. Its FCS is
# sound, so only a host that compares the node with the one that it asked will notice.
version: 1
title: A reply from the wrong node
seed: 1
devices:
  first: {model: cpm2ah, station: 0, memory: {DM0: 100}}
  second: {model: cpm2ah, station: 1, line: first, memory: {DM0: 200}}
events:
  - {at: 0s, inject: {fault: first.wrong-station, chance: 0.25}}
