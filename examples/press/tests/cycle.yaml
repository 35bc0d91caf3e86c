title: One start makes one part, and the ram moves only while the part is clamped
devices: ../press.yaml
steps:
  - press: start
  # 0.5 s to clamp, 1 s down, 1.5 s of dwell, 1 s up and 0.5 s to release.
  - sleep: 4.2s
  - expect: pressed == 0
  - {wait: pressed == 1, within: 300ms}
always:
  - ram == 0 or clamp == 1
  - not alarm
