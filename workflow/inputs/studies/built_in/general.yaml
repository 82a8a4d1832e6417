format_version: 1
name: The general formula
description: >-
  Gear pairs of any ratio, pressure angle, shift, bore and load, sampled from the ranges below.
  The formula is fitted to the training pairs, and every method is judged on the held-out ones.
fit: general
report: [general]
positions: 40
single_pair_positions: 15

# Plane strain, Poisson's ratio 0.3, addendum 1, dedendum 1.25, no backlash.
# To widen a range, edit it and run again; then pass the new coefficients.json to --coefficients.
sample:
  seed: 2
  training: 1600          # pairs that mesh; those that cannot are skipped and counted
  held_out: 400
  ranges:
    teeth: [17, 150]
    pressure_angle_deg: [14.5, 28]
    profile_shift: [-0.3, 0.6]
    root_to_bore: [1.4, 5]
    rack_tip_radius: [0.2, 0.38]        # or up to the full round, where that is less
    relative_load: [5.0e-5, 2.0e-3]     # F / (E b m), with the harmonic mean of the moduli
    youngs_modulus_GPa: [70, 210]       # each gear has its own
