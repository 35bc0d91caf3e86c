# The PLC asks a PC to measure each part. It sends MEAS, and the host answers OK or NG. Each message
# ends with CR LF. `ttyplc ctl press part_present` makes one part arrive.
# For a conveyor that brings parts by itself, use `machine: {type: gauge-line, part_every: 8s}`.
# `ttyplc show gauge-line.il` prints the PLC's program.
version: 1
title: The gauge line
devices:
  gauge:
    model: a3sh
    machine: gauge-line
    program: {file: gauge-line.il, symbols: gauge-line.csv}
    format: no-protocol
    serial: 9600 7E1
    link_io: 0x40
