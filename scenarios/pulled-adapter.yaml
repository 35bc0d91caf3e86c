# At the fourth request the port itself vanishes, and is back two seconds later. The open handle
# stays dead: a host has to close it, and keep trying to open the port again.
version: 1
title: The USB adapter is pulled, and put back
devices:
  plc:
    model: a3sh
    memory: {D0: [100, 101, 102, 103, 104, 105, 106, 107, 108, 109]}
events:
  - {at: 0s, inject: {fault: hang-up, skip: 3, for: 2s}}
finally:
  - requests != 4  # the host came back after the one that was lost
