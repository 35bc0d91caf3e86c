# The first reply is 1.5 s late. A host that times out and sends another request may take the late
# reply as the new answer, because a reply does not contain the address. After a timeout, a host
# should wait and then discard its input.
# Each word holds its address plus 100, so your test can detect a wrong value.
version: 1
title: A late reply looks like the reply to the next request
devices:
  plc:
    model: a3sh
    memory: {D0: [100, 101, 102, 103, 104, 105, 106, 107, 108, 109]}
events:
  - {at: 0s, inject: {fault: delay, by: 1.5s, count: 1}}
