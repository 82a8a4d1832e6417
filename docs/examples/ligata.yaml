# The test stage of H. Ligata, Impact of system-level factors on planetary gear set behavior,
# PhD thesis, The Ohio State University, 2007, as quoted in the repository
# molanocortes/OpenPhysicsAI. The values marked "assumed" are that repository's.
name: Ligata's four planets
module_mm: 1.81
helix_angle_deg: 13.12
transverse_pressure_angle_deg: 23.04
center_distance_mm: 92.12
face_width_mm: 25
torque_Nm: 1000
material: {youngs_modulus_GPa: 207}     # assumed
sun:
  teeth: 73
  profile_shift: 0.0685                 # assumed, as are the other two shifts
  bore_diameter_mm: 90                  # assumed
  radial_stiffness_N_per_um: 0
planet:
  teeth: 26
  bore_diameter_mm: 28                  # assumed
  radial_stiffness_N_per_um: 200        # assumed; another model of the rig has 130
ring:
  teeth: -125
  profile_shift: -0.0685                # outwards
  outer_diameter_mm: 263.09             # a rim of 13 mm
  cutter: {teeth: 31}                   # assumed
  rack: {tip_radius: 0.25}              # assumed
  hold: {splines: 11, width_deg: 6}     # the width is assumed
planets:
  angles_deg: [0, 90.91, 180, 270.91]
  pin_errors_um: [-70, 0, 0, 0]
