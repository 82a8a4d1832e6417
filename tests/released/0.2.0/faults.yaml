# Every kind of fault.
module_mm: 2
face_width_mm: 20
force_N: 4000
pinion:
  teeth: 20
  bore_diameter_mm: 20
  tip_rounding_mm: 0.1
  faults:
    - {tooth: 2, crack: {depth_mm: 1, angle_deg: 50}}
    - {tooth: 7, spall: {diameter_mm: 40.5, length_mm: 0.5, depth_um: 60}}
    - {tooth: 11, broken: {height_mm: 0.5}}
    - {tooth: 15, pitch_error_um: 5}
  runout: {amount_um: 10, angle_deg: 30}
gear:
  teeth: 20
  bore_diameter_mm: 20
  pitch_errors_um: [0, 1, 2, 3, 2, 1, 0, -1, -2, -3, -2, -1, 0, 1, 2, 1, 0, -1, -1, 0]
  profile_deviation: {diameter_mm: [38, 40, 42, 44], depth_um: [2, 0, 1, 6]}
