# USB adapters and device servers hand a reply over in pieces. A host that takes whatever one read
# gives it sees half a frame. Read until the frame's own end.
version: 1
title: Every reply comes in pieces
devices:
  plc:
    model: a3sh
    memory: {D0: [100, 101, 102, 103, 104, 105, 106, 107, 108, 109]}
events:
  - {at: 0s, inject: {fault: split, size: 3, gap: 60ms}}
