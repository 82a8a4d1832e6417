# yaml-language-server: $schema=case.schema.json
# This file describes one gear pair. Try:  gearstiff curve case.yaml --plot curve.png
format_version: 1
name: example
module_mm: 2                # the normal module; or give diametral_pitch_per_in
pressure_angle_deg: 20
helix_angle_deg: 0
face_width_mm: 20
# center_distance_mm: 75    # by default, the distance that leaves no backlash
torque_Nm: 150              # on the pinion; or give force_N, along the line of action
plane: strain               # plane strain; use stress for a narrow face
rack: {addendum: 1, dedendum: 1.25}   # the basic rack in modules; tip_radius defaults to 0.38
material: {youngs_modulus_GPa: 206, poisson_ratio: 0.3}
pinion:                     # the driving gear
  teeth: 30
  bore_diameter_mm: 30      # the bore is held rigidly, and its size strongly affects the stiffness
  profile_shift: 0
  # tip_diameter_mm: 64
  # inertia_kg_m2: 0.0006   # for `gearstiff vibration`; by default, that of the gear's own body
  # tip_relief: {amount_um: 18, length_mm: 1.5, exponent: 1}
gear:                       # either gear may have its own material and basic rack
  teeth: 45
  bore_diameter_mm: 40
  # face_width_mm: 18       # this gear's own width; see also axial_offset_mm
  # web: {width_mm: 6, rim_thickness_mm: 7}
  # For a gear with a hub and a web, give body.
  # For a gear on a shaft with bearings, give shaft in place of the bore.
  # For an internal gear, give negative teeth, and outer_diameter_mm in place of the bore.
