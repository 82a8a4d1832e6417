# A study that refits the formulas, and holds a ring, a pair on shafts and a topography.
format_version: 1
name: A small fit
base: {module_mm: 2, face_width_mm: 20, force_N: 5000, teeth: 30, bore_diameter_mm: 30}
cases:
  - {name: standard, force_N: [5000, 2500]}
  - {name: steep, pressure_angle_deg: 25}
  - {name: ring, pinion.profile_shift: 0.2, gear: {teeth: -80, bore_diameter_mm: null, outer_diameter_mm: 185, profile_shift: -0.2, tip_diameter_mm: 157.4}}
  - name: shaft
    face_width_mm: 10
    force_N: [2000, 1000]
    positions: 4
    pinion.shaft: {sections: [{length_mm: 80, diameter_mm: 30}], gear_at_mm: 50, torque_at_mm: 0, bearings: [{at_mm: 10}, {at_mm: 75}], loads: [{at_mm: 25, force_N: 1000}]}
  - {name: measured, face_width_mm: 10, force_N: 2000, positions: 4, gear.topography: {diameter_mm: [57, 64], face_mm: [-5, 5], depth_um: [[0, 2], [3, 6]]}}
sweep: {teeth: [24, 36, 48, 60]}
positions: 8
single_pair_positions: 7
fit: formula
