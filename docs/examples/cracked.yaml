name: A crack of 1.5 mm in tooth 5
module_mm: 2
face_width_mm: 20
torque_Nm: 150
pinion:
  teeth: 30
  bore_diameter_mm: 30
  faults:
    - {tooth: 5, crack: {depth_mm: 1.5, angle_deg: 45}}
gear: {teeth: 45, bore_diameter_mm: 40}
