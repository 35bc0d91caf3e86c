# As much going on at once as can be. snapshot-1.json is of this, so it must not change.
devices:
  lift: {model: a3sh, machine: lift}
  cutter: {model: cpm2ah, machine: cutter, mode: monitor}
events:
  - {at: 0s, send: <ENQ>00FFWM002D0110D0113<SUM><CR><LF>}
  - {at: 0s, send: "@00QQMRDM  0100CH,CIO 001000<FCS>*<CR>"}
  - {every: 130ms, send: <ENQ>00FFMN1<SUM><CR><LF>, within: 90ms}
  - {every: 2s, send: <ENQ>00FFEW001R0000010007<SUM><CR><LF>}
  - {every: 900ms, send: "@00RD01000040<FCS>*<CR>"}
  - {at: 1s, every: 900ms, send: <CR>, to: cutter}
  - {at: 1300ms, every: 900ms, send: "@00QQIR<FCS>*<CR>"}
  - {every: 5s, send: "@00KSHR  000503<FCS>*<CR>"}
  - {every: 700ms, set: {lift.D200: "random(0, 999)", cutter.DM500: cutter.DM500 + 1}}
  - {every: 450ms, press: lift.M7}
  - {when: lift.D200 > 500, after: 1s, force: {lift.D201: lift.D200}}
  - {at: 1s, inject: {fault: lift.noise, rate: 0.01, command: MN}}
  - {at: 1s, inject: {fault: lift.delay, by: 50ms, jitter: 100ms, chance: 0.3}}
  - {at: 1s, inject: {fault: lift.error-reply, code: 08, skip: 20, count: 30, chance: 0.2}}
  - {at: 1s, inject: {fault: cutter.split, size: 20, gap: 20ms}}
  - {at: 2s, inject: {fault: cutter.hard-spot, extra: 2, for: 5s}}
  - {at: 2s, inject: {fault: lift.stuck, point: X1, for: 5s}}
  - {at: 3s, inject: {fault: lift.hang-up, skip: 30, count: 2, for: 800ms}}
  - {at: 4s, inject: {fault: lift.mode-change, to: stop, for: 1500ms}}
  - {at: 6s, inject: {fault: cutter.battery-low, for: 3s}}
steps:
  - set: {lift.height_wanted: 499, lift.start: on}
  - set: {cutter.cut_mode: 2, cutter.wheel_wanted: 2000, cutter.feed: 4, cutter.depth: 6, cutter.step: 1}
  - press: cutter.start
  - {wait: lift.height > 250, within: 20s}
  - inject: lift.jam
  - {wait: lift.alarm and cutter.done, within: 20s}
  - clear: lift.jam
  - inject: {fault: lift.power-loss, for: 1500ms}
  - inject: {fault: cutter.power-loss, for: 1500ms}
  - sleep: 2s
  - press: cutter.home
  - press: lift.reset
  - press: lift.go_origin
  - {wait: lift.done and cutter.homed, within: 20s}
always:
  - lift.height < 520
