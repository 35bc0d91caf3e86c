# Every setting here has its default value. `ttyplc list models` shows the other settings.
version: 1
title: A bare MELSEC-A PLC
devices:
  a3sh:
    model: a3sh
    port: pty
    serial: 19200 7E1
    station: 0
    mode: run
    scan: 3.51ms
    format: 4
    sum_check: true
    write_in_run: true
    link_io: 0xE0
    # memory: {D200: 1234, D210: [1, 2, 3], M10: on}
    # tags: {batch: D200, oil: {at: D210, type: int16, scale: 0.1, unit: °C}}
