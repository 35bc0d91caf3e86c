# The power fails during a cut. The battery keeps the job's settings, but the job and the position
# are lost. The cutter must be homed again. The PLC restarts in RUN, where a host cannot write.
version: 1
title: A power cut during a move
devices:
  cutter: {model: cpm2ah, machine: cutter, mode: monitor}
steps:
  - set: {cut_mode: 1, wheel_wanted: 2800, feed: 2, depth: 10, start: on}
  - {wait: cut_depth > 5, within: 30s}
  - inject: {fault: power-loss, for: 4s}
  - {send: "@00MS<FCS>*<CR>", reply: none}
  - sleep: 5s
  - expect: depth == 10 and not homed and not running
  - {send: "@00WD00000010<FCS>*<CR>", reply: "@00WD01<FCS>*<CR>"}  # `home` is refused in RUN
  - {send: "@00SC02<FCS>*<CR>", reply: "@00SC00<FCS>*<CR>"}
  - {send: "@00WD00000010<FCS>*<CR>", reply: "@00WD00<FCS>*<CR>"}
  - {wait: homed, within: 1min}
  - press: start
  - {wait: done, within: 1min}
finally:
  - cut_depth >= 10
