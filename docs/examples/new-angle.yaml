name: A new pressure angle and a new ratio
base:
  module_mm: 2
  face_width_mm: 20
  force_N: 5912
  material: {youngs_modulus_GPa: 200}
  teeth: 30
  bore_diameter_mm: 30
cases:
  - {name: reference}
  - {name: 22.5 degrees, pressure_angle_deg: 22.5}
  - {name: 30 degrees, pressure_angle_deg: 30}
  - {name: ratio 3, gear.teeth: 90, gear.bore_diameter_mm: 90}
