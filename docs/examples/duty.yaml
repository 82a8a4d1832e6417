name: traction stage
module_mm: 2
helix_angle_deg: 20
face_width_mm: 24
pinion: {teeth: 25, profile_shift: 0.2, bore_diameter_mm: 28, tolerance_class: 6}
gear: {teeth: 67, profile_shift: -0.2, bore_diameter_mm: 70, tolerance_class: 6}
duty:
  - {torque_Nm: 50, weight: 5}
  - {torque_Nm: 130, weight: 3}
  - {torque_Nm: 240, weight: 1}
tolerances: {lead_mismatch_um: 12}
design:
  minimise: peak_to_peak_um
  limits: {peak_pressure_MPa: 1700, root_stress_MPa: 520, tip_corner_load_share: 0.01}
