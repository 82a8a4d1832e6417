# A body, unequal faces, and the keys of a drawing.
transverse_module_mm: 2.07
transverse_pressure_angle_deg: 20.65
helix_angle_deg: 15
center_distance_mm: 66
power_kW: 12
speed_rpm: 1450
pinion:
  teeth: 21
  face_width_mm: 18
  axial_offset_mm: 0.5
  span_mm: 15.7
  span_teeth: 3
  thickness_allowance_mm: -0.05
  bore_diameter_mm: 20
  tip_chamfer_mm: 0.1
  profile_crowning_um: 3
  end_relief: {amount_um: 4, length_mm: 3, exponent: 2}
gear:
  teeth: 42
  face_width_mm: 16
  profile_shift: auto
  tip_alteration_mm: auto
  root_diameter_mm: 82.2
  bore_diameter_mm: 25
  root_relief: {amount_um: 5, length_mm: 1.5}
  body:
    - {outer_diameter_mm: 40, width_mm: 22}
    - {outer_diameter_mm: 70, width_mm: 6, offset_mm: 2}
