format_version: 1
name: The general formula
description: >-
  This study samples spur pairs over ranges of ratio, pressure angle, profile shift, bore and load.
  The general formula is fitted to the training pairs, and every method is tested on the held-out
  pairs, which the fit does not use.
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
    rack_tip_radius: [0.2, 0.38]        # limited to the full-round radius, where that is smaller
    relative_load: [5.0e-5, 2.0e-3]     # F / (E b m), with the harmonic mean of the moduli
    youngs_modulus_GPa: [70, 210]       # each gear has its own
