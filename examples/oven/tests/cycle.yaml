title: A tray is cured, and the PLC tells the host
devices: ../oven.yaml
steps:
  - press: start
  # The fan needs 1 s. Heating to 120 °C, halfway from 20 to 220 °C, then takes 20 s x ln 2.
  - {wait: tray > 0, within: 15s}
  - {wait: Inside, within: 2s}
  - {receive: "@00EX0001<FCS>*<CR>", within: 8s}
  - expect: tray < 0.01 and Cured == 1
always:
  - heat < 122 and not fault
