# The keys of an internal gear.
module_mm: 2
face_width_mm: 16
gear_torque_Nm: 300
pinion: {teeth: 24, shaft_diameter_mm: 24, profile_shift: 0.2, tip_relief: {amount_um: 12, start_diameter_mm: 51.5}}
gear:
  teeth: -70
  outer_diameter_mm: 170
  profile_shift: -0.2
  tip_diameter_mm: 137.6
  rack: {tip_radius: 0.25}
  cutter: {teeth: 30, profile_shift: 0.1}
  web: {width_mm: 8, rim_thickness_mm: 6}
