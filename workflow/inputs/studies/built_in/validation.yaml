format_version: 1
name: Validation
description: >-
  This study solves the gear pairs of the 1:1 formula paper, Flek's review and the Weber-method
  paper, and checks each numerical claim of those papers. It also covers the FZG type C test gears,
  one published measurement, published FE results with tip relief, and three internal pairs.
fit: none
report: [validation]
positions: 100

# A group names what the source leaves open and what is assumed in its place.
cases:
  - name: Ma 22/22
    group: "The 1:1 formula paper, Table 3; bores given; load assumed"
    module_mm: 3
    face_width_mm: 20
    force_N: 6000
    teeth: 22
    bore_diameter_mm: 23.4
  - name: Ma 62/62
    group: "The 1:1 formula paper, Table 3; bores given; load assumed"
    module_mm: 3
    face_width_mm: 20
    force_N: 6000
    teeth: 62
    bore_diameter_mm: 71.4
  - name: Fernandez 28/28
    group: "The 1:1 formula paper, Table 4; bores and load given"
    module_mm: 3.175
    face_width_mm: 6.35
    torque_Nm: 100
    youngs_modulus_GPa: 210
    teeth: 28
    bore_diameter_mm: 40

  - &gearing
    name: Gearing 1
    group: "Flek's review, Table 3; steel and bores of about half the root diameter assumed"
    module_mm: 1.5
    face_width_mm: 23
    torque_Nm: 96.67      # 100 N m on the wheel
    plane: stress
    pinion.teeth: 29
    gear.teeth: 30
    bore_diameter_mm: 20
    x1: 0.2696
    x2: 0.2606
  - {<<: *gearing, name: Gearing 2, x1: 0.35, x2: 0.1802}
  - {<<: *gearing, name: Gearing 3, x1: 0.4, x2: 0.1302}
  - {<<: *gearing, name: Gearing 4, x1: 0.1823, x2: 0.3479}
  - name: Gearing 5
    group: "Flek's review, Table 3, undercut; steel and bores of about half the root diameter assumed"
    module_mm: 16
    face_width_mm: 6
    torque_Nm: 100
    plane: stress
    teeth: 13
    bore_diameter_mm: 84

  - name: Weber example
    group: "The Weber-method paper; load, and bores of about half the root diameter assumed"
    module_mm: 3
    face_width_mm: 10
    force_N: 3000         # the paper's 1 N is tested among its claims
    plane: stress
    youngs_modulus_GPa: 210
    teeth: 28
    bore_diameter_mm: 38

  - name: FZG C
    group: "FZG type C; bores and load assumed"
    module_mm: 4.5
    face_width_mm: 14
    force_N: 6000
    center_distance_mm: 91.5
    pinion: {teeth: 16, profile_shift: 0.1817}
    gear: {teeth: 24, profile_shift: 0.1715}
    bore_diameter_mm: 30

  - name: Munro
    group: "Munro, Palmer and Morrish 2001; bores, modulus and rack tip radius assumed"
    module_mm: 3.738
    pressure_angle_deg: 18
    face_width_mm: 11
    center_distance_mm: 203.2
    force_N: 5720         # 520 N/mm
    plane: stress
    rack: {addendum: 1.2598, dedendum: 1.652, tip_radius: 0.25}
    youngs_modulus_GPa: 207
    teeth: 54
    profile_shift: 0.1434
    bore_diameter_mm: 168.2

  # The shift gives their pitch thickness of 3.78 mm, and the dedendum their root diameter of 141.7 mm.
  - &korta
    name: Korta, no relief
    group: "Korta and Mundo 2017; bores and modulus assumed"
    solver: fem-3d
    positions: 60
    module_mm: 2.6
    face_width_mm: 23
    center_distance_mm: 150
    torque_Nm: [350, 500, 650]
    rack: {dedendum: 1.08934, tip_radius: 0.555}
    youngs_modulus_GPa: 210
    teeth: 57
    profile_shift: -0.16066
    tip_diameter_mm: 154.5
    bore_diameter_mm: 50
  # Their reliefs start at radii of 74.134, 74.402 and 74.190 mm.
  - {<<: *korta, name: "Korta, 16.3 um", tip_relief: {amount_um: 16.3, length_mm: 8.009}}
  - {<<: *korta, name: "Korta, 15.4 um", tip_relief: {amount_um: 15.4, length_mm: 7.239}}
  - {<<: *korta, name: "Korta, 13.4 um", tip_relief: {amount_um: 13.4, length_mm: 7.847}}

  - &ring
    name: Ring 30/80
    group: "Internal pairs of the independent solver's check"
    module_mm: 2
    face_width_mm: 20
    force_N: 6000
    pinion: {teeth: 30, bore_diameter_mm: 30, profile_shift: 0.2}
    gear: {teeth: -80, outer_diameter_mm: 185, profile_shift: -0.2, tip_diameter_mm: 157.4, rack: {tip_radius: 0.3}}
  - <<: *ring
    name: Ring 36/93
    module_mm: 3
    pinion: {teeth: 36, bore_diameter_mm: 70, profile_shift: 0.5039}
    gear: {teeth: -93, outer_diameter_mm: 307, profile_shift: 0.1171, tip_diameter_mm: 272.8974, rack: {tip_radius: 0.3}}
  - name: NREL 17/56
    group: "The NREL 5 MW gearbox, first stage, planet and ring; as discs"
    module_mm: 45
    face_width_mm: 491
    torque_Nm: 298141
    center_distance_mm: 863
    pinion: {teeth: 17, bore_diameter_mm: 408.99, profile_shift: 0.8021, tip_diameter_mm: 905.47}
    gear:
      teeth: -56
      outer_diameter_mm: 2994.24
      profile_shift: -0.5013
      tip_diameter_mm: 2475.118
      rack: {tip_radius: 0.3}
      cutter: {teeth: 36}
