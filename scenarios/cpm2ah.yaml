# Every setting except `mode` has its default value. `ttyplc list models` shows the other settings.
version: 1
title: A bare Omron CPM2AH
devices:
  cpm2ah:
    model: cpm2ah
    port: pty
    serial: 9600 7E2
    station: 0
    mode: monitor  # a new PLC starts in run, where a host cannot write
    scan: 3ms
    # memory: {DM0100: 0x1234, HR5: [1, 2, 3], IR000.03: on}
    # tags: {speed: {at: DM0200, type: bcd, unit: r/min}}
