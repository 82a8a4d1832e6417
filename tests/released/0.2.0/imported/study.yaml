# Imported from gearbox.Z12. It holds its own copy of each case.
format_version: 1
fit: none
name: "gearbox"
cases:
  - name: "gear pair"
    module_mm: 2.5
    pressure_angle_deg: 20.0
    helix_angle_deg: 0.0
    center_distance_mm: 80.0
    tangential_force_N: 4547.28409  # derived from the nominal load
    pinion:
      teeth: 21
      profile_shift: 0.2
      face_width_mm: 25.0
      bore_diameter_mm: 25.0
      tip_alteration_mm: "auto"  # assumed: an addendum of one module, shortened to keep the clearance
    gear:
      teeth: 43
      profile_shift: -0.2
      face_width_mm: 25.0
      bore_diameter_mm: 40.0
      tip_alteration_mm: "auto"  # assumed: an addendum of one module, shortened to keep the clearance
    # not carried over: any tooth modifications, tip chamfers and allowances
    # assumed for the pinion: a rack tip radius of up to 0.38 modules, steel of 206 GPa, a dedendum of 1.25 modules
    # assumed for the gear: a rack tip radius of up to 0.38 modules, steel of 206 GPa, a dedendum of 1.25 modules
