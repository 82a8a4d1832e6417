format_version: 1
name: The 1:1 formula paper, regenerated
description: >-
  This study solves gears A to J at the loads of the 1:1 formula paper's Table 2, and adds a series
  of tooth numbers to fit the factor Cz. The basic rack is ISO 53's profile A up to a pressure angle
  of 23°. Above that angle its tip radius of 0.38 no longer fits, so the largest radius that does
  fit is used.
fit: formula
report: [paper]

base:
  module_mm: 2
  pressure_angle_deg: 20
  face_width_mm: 20
  force_N: 5912
  material: {youngs_modulus_GPa: 200, poisson_ratio: 0.3}
  teeth: 30               # a key without `pinion.` or `gear.` applies to both gears
  bore_diameter_mm: 30

# To extend the study, add a line such as one of these:
#   - {name: K, pressure_angle_deg: 22.5}
#   - {name: L, gear.teeth: 45}
cases:
  # The first case, at its first load, is the reference for A and B.
  - {name: A, force_N: &loads [5912, 2364.8, 3547.3, 4729.7, 7094.6]}
  - {name: B, module_mm: 3, force_N: *loads}
  - {name: C, module_mm: 4, force_N: *loads}
  - {name: D, module_mm: 5, force_N: *loads}
  - {name: E, teeth: 45}
  - {name: F, teeth: 60}
  - {name: G, pressure_angle_deg: 14.5}
  - {name: H, pressure_angle_deg: 25}
  - {name: I, module_mm: 4, pressure_angle_deg: 14.5}
  - {name: J, module_mm: 4, pressure_angle_deg: 25}
  - {group: tooth number, sweep: {teeth: [24, 27, 35, 40, 52, 70, 80, 90, 100]}}
