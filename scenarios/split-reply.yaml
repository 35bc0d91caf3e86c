# USB adapters and device servers often deliver a reply in pieces. A host that reads only once then
# gets half a frame. The host must keep reading until the end of the frame.
version: 1
title: Every reply comes in pieces
devices:
  plc:
    model: a3sh
    memory: {D0: [100, 101, 102, 103, 104, 105, 106, 107, 108, 109]}
events:
  - {at: 0s, inject: {fault: split, size: 3, gap: 60ms}}
