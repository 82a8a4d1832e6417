name: Five planets round a floating sun
module_mm: 2
face_width_mm: 25
center_distance_mm: 60
torque_Nm: 700                    # on the sun
speed_rpm: 1500                   # of the sun; the ring is fixed
sun:
  teeth: 37
  bore_diameter_mm: 40
  radial_stiffness_N_per_um: 0    # it floats
planet:
  teeth: 23
  bore_diameter_mm: 24
  radial_stiffness_N_per_um: 400  # of its bearing and pin
ring:
  teeth: -83
  outer_diameter_mm: 192
  tip_diameter_mm: 163.2
  rack: {tip_radius: 0.25}
planets:
  count: 5
  pin_errors_um: [15, 0, -8, 0, 0]
tolerances:
  pin_errors_um: 10
