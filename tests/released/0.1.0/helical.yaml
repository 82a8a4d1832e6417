# Every key of a case file in this release.
format_version: 1
name: every key
diametral_pitch_per_in: 12.7
pressure_angle_deg: 21
helix_angle_deg: -15
face_width_in: 0.4
center_distance_mm: 47.2
torque_lbf_in: 400
plane: strain
lead_mismatch_um: 4
rack: {addendum: 1, dedendum: 1.3, tip_radius: 0.3}
material: {youngs_modulus_psi: 30000000, poisson_ratio: 0.29}
pinion:
  teeth: 19
  bore_diameter_mm: 20
  profile_shift: 0.2
  tip_diameter_mm: 44
  tip_relief: {amount_um: 8, length_mm: 1, exponent: 2}
  lead_crowning_um: 3
gear:
  teeth: 26
  bore_diameter_mm: 24
  rack: {tip_radius: 0.25}
  material: {youngs_modulus_GPa: 190}
  web: {width_mm: 5, rim_thickness_mm: 7}
