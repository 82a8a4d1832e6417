# One gear between its bearings and one overhung, with every key of a shaft.
name: on shafts
module_mm: 3
helix_angle_deg: 12
face_width_mm: 30
torque_Nm: 250
pinion:
  teeth: 19
  helix_slope_um: -4
  shaft:
    sections:
      - {length_mm: 45, diameter_mm: 35, material: {youngs_modulus_GPa: 210}}
      - {length_mm: 110, diameter_mm: 42}
    gear_at_mm: 100
    torque_at_mm: 0
    bearings:
      - {at_mm: 35, radial_stiffness_N_per_um: 600}
      - {at_mm: 148, radial_stiffness_N_per_um: 600, locating: true, axial_stiffness_N_per_um: 200}
    loads: [{at_mm: 0, force_N: -1500, moment_Nm: 5}]
gear:
  teeth: 38
  shaft:
    sections: [{length_mm: 140, diameter_mm: 55, inner_diameter_mm: 25}]
    gear_at_mm: 115
    torque_at_mm: 0
    bearings: [{at_mm: 10}, {at_mm: 75}]
    material: {youngs_modulus_GPa: 200, poisson_ratio: 0.29}
