# At the fourth request the port disappears, and it returns two seconds later. The host's open
# handle never works again. The host must close it, and keep trying to reopen the port.
version: 1
title: The USB adapter is pulled out and plugged in again
devices:
  plc:
    model: a3sh
    memory: {D0: [100, 101, 102, 103, 104, 105, 106, 107, 108, 109]}
events:
  - {at: 0s, inject: {fault: hang-up, skip: 3, for: 2s}}
finally:
  - requests != 4  # the host must send again after the fourth request was lost
