# But for the mode, every setting here is the default. `ttyplc list models` shows the rest.
version: 1
title: A bare Omron CPM2AH
devices:
  cpm2ah:
    model: cpm2ah
    port: pty
    serial: 9600 7E2
    station: 0
    mode: monitor  # from the factory it starts in run, where a host cannot write
    scan: 3ms
    # memory: {DM0100: 0x1234, HR5: [1, 2, 3], IR000.03: on}
    # tags: {speed: {at: DM0200, type: bcd, unit: r/min}}
