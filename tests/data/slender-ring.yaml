transverse_module_mm: 1.068511
pressure_angle_deg: 17.5
helix_angle_deg: 35.49
face_width_mm: 2.86
plane: stress
rack: {}
material:
  youngs_modulus_GPa: 3
sun:
  teeth: 59
  profile_shift: 0
  tip_diameter_mm: 64.78217
  bore_diameter_mm: 45.60292
  axial_offset_mm: -0.1095746
  tip_relief:
    amount_um: 34.49349
  end_relief:
    amount_um: 2.228659
    length_mm: 0.4280125
  inertia_kg_m2: 0.0002930026
  radial_stiffness_N_per_um: 0.8073
planet:
  teeth: 44
  profile_shift: 0
  tip_diameter_mm: 48.7545
  bore_diameter_mm: 17.13302
  lead_crowning_um: 4.017358
  radial_stiffness_N_per_um: 0.2778
ring:
  teeth: -147
  tooth_thickness_mm: 1.350134
  tip_alteration_mm: auto
  outer_diameter_mm: 163.6711
  lead_crowning_um: 1.006115
  helix_slope_um: 16.16638
  hold:
    splines: 66
    width_deg: 3.344805
planets:
  count: 2
  angles_deg:
  - -1.748
  - 178.252
  pin_errors_um:
  - -0.2208
  - -1.3023
fixed: carrier
speed_rpm: 540
power_kW: 0.01578510821715052
