# Every key of a study file in this release, but for `sample` and `sheet`.
format_version: 1
name: A small fit
description: Five tooth numbers, a second angle and a table.
base: {module_mm: 2, face_width_mm: 20, force_N: 5000, teeth: 30, bore_diameter_mm: 30}
cases:
  - {name: standard, force_N: [5000, 2500]}
  - {name: steep, pressure_angle_deg: 25, group: angle, solver: fem, positions: 10}
  - {name: sliced, helix_angle_deg: 12, solver: slicing}
sweep: {teeth: [24, 36, 48, 60]}
table: designs.csv
encoding: utf-8
positions: 8
single_pair_positions: 7
refinement: 1
fit: formula
report: []
