format_version: 1
name: The extended formula
description: >-
  This study samples spur, internal and helical pairs over ranges of ratio, pressure angle, profile
  shift, basic rack, bore and load. The extended formula is fitted to the training pairs, and every
  method is tested on the held-out pairs, which the fit does not use.
fit: extended
positions: 24
single_pair_positions: 21

sample:
  seed: 3
  # External spur pairs in plane strain: Poisson's ratio 0.3, addendum 1, dedendum 1.25, no backlash.
  training: 180           # pairs that mesh; those that cannot are skipped and counted
  held_out: 100
  ranges:
    teeth: [17, 150]
    pressure_angle_deg: [14.5, 28]
    profile_shift: [-0.3, 0.6]
    root_to_bore: [1.4, 5]
    rack_tip_radius: [0.2, 0.38]        # limited to the full-round radius, where that is smaller
    relative_load: [5.0e-5, 2.0e-3]     # F / (E b m), with the harmonic mean of the moduli
    youngs_modulus_GPa: [70, 210]       # each gear has its own

  # These are further kinds of pair. Each is drawn from the ranges above, and some of its pairs also
  # have the features of the kinds listed before it. Lengths are in modules.
  racks:
    seed: 4
    training: 220
    held_out: 80
    addendum: [0.8, 1.4]                # each gear has its own
    clearance: [0.15, 0.45]             # a gear's dedendum minus its mate's addendum
    centres_opened: [0, 0.4]            # the change from the centre distance that leaves no backlash
  rings:
    seed: 4
    training: 240
    held_out: 100
    teeth: [40, 250]                    # and at least 12 more than the pinion has
    rim: [3, 10]
    profile_shift: [-0.8, 0.5]
    tip_shortening: [0, 0.3]
  helical:
    seed: 6
    training: 90
    held_out: 80
    helix_angle_deg: [1, 35]
    face_width: [4, 25]                 # without the gap between two helices
    helix_gap: [0, 3]
    positions: 12

base: {module_mm: 2, face_width_mm: 20, force_N: 5912, youngs_modulus_GPa: 200, teeth: 30, bore_diameter_mm: 30}

# To extend the formula, widen a range above or add a line such as one of these:
#   - {name: steep, pressure_angle_deg: 30}
#   - {name: ratio 12, gear.teeth: 360, gear.bore_diameter_mm: 360}
#   - {name: steep helix, helix_angle_deg: 40}
cases:
  - {name: reference}
  # A random draw seldom gives both gears the same extreme basic rack, as real pairs have.
  - name: stub
    group: training
    rack: {addendum: 0.8, dedendum: 1}
    sweep: &ordinary
      pinion.teeth: [24, 37]
      gear.teeth: [43, 71]
      pinion.profile_shift: [0, 0.3]
      force_N: [2500, 7000]
  - {name: shallow, group: training, rack: {addendum: 0.85, dedendum: 1, tip_radius: 0.2}, sweep: *ordinary}
  - {name: deep, group: training, rack: {addendum: 1, dedendum: 1.4}, sweep: *ordinary}
  - {name: long, group: training, rack: {addendum: 1.25, dedendum: 1.5, tip_radius: 0.25}, sweep: *ordinary}
  # Nor does it often give a helical pinion that is undercut.
  - name: undercut
    group: training
    helix_angle_deg: 12
    pressure_angle_deg: 16
    pinion: {teeth: 18, bore_diameter_mm: 16}
    sweep: {pinion.profile_shift: [-0.25, 0], force_N: [1000, 9000]}
