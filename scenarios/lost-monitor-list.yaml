# The PLC loses power briefly, just after the host has started to poll with WM and MN. The monitor
# list is lost, so every MN gets NAK 03. The host must register the list again.
version: 1
title: A short power cut erases the monitor list
devices:
  plc: {model: a3sh, memory: {R0: 100}}
events:
  - {when: requests >= 3, after: 100ms, inject: {fault: power-loss, for: 500ms}}
always:
  - refused < 10
