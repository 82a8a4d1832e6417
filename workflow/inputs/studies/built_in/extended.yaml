format_version: 1
name: The extended formula
description: >-
  Spur pairs of any ratio, pressure angle, shift, bore and load, sampled from the ranges below.
  The formula is fitted to the training pairs, and every method is judged on the held-out ones.
fit: extended
positions: 24
single_pair_positions: 21

# Plane strain, Poisson's ratio 0.3, addendum 1, dedendum 1.25, no backlash.
sample:
  seed: 3
  training: 180           # pairs that mesh; those that cannot are skipped and counted
  held_out: 100
  ranges:
    teeth: [17, 150]
    pressure_angle_deg: [14.5, 28]
    profile_shift: [-0.3, 0.6]
    root_to_bore: [1.4, 5]
    rack_tip_radius: [0.2, 0.38]        # or up to the full round, where that is less
    relative_load: [5.0e-5, 2.0e-3]     # F / (E b m), with the harmonic mean of the moduli
    youngs_modulus_GPa: [70, 210]       # each gear has its own

base: {module_mm: 2, face_width_mm: 20, force_N: 5912, youngs_modulus_GPa: 200, teeth: 30, bore_diameter_mm: 30}

# To extend the formula, widen a range above or add a line such as one of these:
#   - {name: steep, pressure_angle_deg: 30}
#   - {name: ratio 12, gear.teeth: 360, gear.bore_diameter_mm: 360}
cases:
  - {name: reference}
