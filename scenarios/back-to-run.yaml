# A CPM2AH comes back from a power cut in RUN, whatever mode a host had put it in. Every write then
# gets end code 01. A host that sends SC 02 only when it starts never writes again.
version: 1
title: The CPM2AH falls back to RUN
devices:
  plc: {model: cpm2ah, mode: monitor}
events:
  - {when: requests >= 3, after: 100ms, inject: {fault: power-loss, for: 500ms}}
always:
  - refused < 10
