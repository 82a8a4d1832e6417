name: Third stage
module_mm: 3
helix_angle_deg: 12
center_distance_mm: 125
power_kW: 45
speed_rpm: 1480
pinion:
  teeth: 21
  face_width_mm: 42
  span_mm: 23.65
  span_teeth: 3
  shaft_diameter_mm: 35
  tip_chamfer_mm: 0.2
gear:
  teeth: 59
  face_width_mm: 38
  profile_shift: auto
  tip_alteration_mm: auto
  bore_diameter_mm: 50
  body:
    - {outer_diameter_mm: 80, width_mm: 55}
    - {outer_diameter_mm: 156, width_mm: 14}
