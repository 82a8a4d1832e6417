# A study that refits the extended formula, and holds each new kind of pair.
format_version: 1
name: A small fit
base: {module_mm: 2, face_width_mm: 20, force_N: 5000, teeth: 30, bore_diameter_mm: 30}
cases:
  - {name: standard, force_N: [5000, 2500]}
  - {name: steep, pressure_angle_deg: 25}
  - {name: ring, pinion.profile_shift: 0.2, gear: {teeth: -80, bore_diameter_mm: null, outer_diameter_mm: 185, profile_shift: -0.2, tip_diameter_mm: 157.4}}
  - {name: web, face_width_mm: 10, force_N: 2000, gear.web: {width_mm: 4, rim_thickness_mm: 5}, positions: 4}
  - {name: cracked, teeth: 20, bore_diameter_mm: 20, pinion.faults: [{tooth: 1, crack: {depth_mm: 1}}], positions: 4}
sweep: {teeth: [24, 36, 48, 60]}
positions: 8
single_pair_positions: 7
fit: formula
