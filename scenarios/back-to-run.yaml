# After a power cut, a CPM2AH starts in RUN, even if the host had selected MONITOR. Every write then
# gets end code 01. The host must send SC 02 again. If it sends SC 02 only at its own startup, it
# can never write again.
version: 1
title: The CPM2AH returns to RUN after a power cut
devices:
  plc: {model: cpm2ah, mode: monitor}
events:
  - {when: requests >= 3, after: 100ms, inject: {fault: power-loss, for: 500ms}}
always:
  - refused < 10
