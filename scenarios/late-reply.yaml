# The first reply comes after 1.5 s. A host that has given up and asked for something else takes it
# for the answer: a reply does not say which address it is of. After a time-out, wait and flush.
# Each word holds 100 more than its address, so a mix-up shows.
version: 1
title: A late reply is taken for the next request's
devices:
  plc:
    model: a3sh
    memory: {D0: [100, 101, 102, 103, 104, 105, 106, 107, 108, 109]}
events:
  - {at: 0s, inject: {fault: delay, by: 1.5s, count: 1}}
