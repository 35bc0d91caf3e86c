# The plant of planted_host.py.
devices:
  plc:
    model: a3sh
    tags:
      start: D0
      setpoint: D1
      flags: D3
      level: D10
      pressure: D20
      total: {at: D30, type: uint32}
      jobs: D40
    memory: {level: 415, pressure: 97, total: 70000}
events:
  - {when: start == 1, set: {start: 0, jobs: jobs + 1}}
  - {every: 700ms, set: {D3.0: not D3.0}}
