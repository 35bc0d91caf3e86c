# The PLC's power dips just after a host has begun to poll with WM and MN. The list is gone, and MN
# gets NAK 03 for ever. A host has to register it again.
version: 1
title: A power dip takes the monitor list
devices:
  plc: {model: a3sh, memory: {R0: 100}}
events:
  - {when: requests >= 3, after: 100ms, inject: {fault: power-loss, for: 500ms}}
always:
  - refused < 10
