format_version: 1
name: Helical gears and relief
description: >-
  This study solves the parameter sweeps of the contact-line paper and the gear pairs of the relief
  paper by slicing, and a selection of them by 3D FE. Neither paper gives the bores, and the
  contact-line paper gives no load. The study therefore assumes steel, bores of about half the root
  diameter, and a load of 300 N/mm.
fit: slicing
report: [helical]
positions: 48
single_pair_positions: 9

base:                       # the contact-line paper's pair; its other sweeps imply this helix angle
  module_mm: 5
  helix_angle_deg: 26.65
  face_width_mm: 92
  force_N: 27600
  pinion: {teeth: 37, bore_diameter_mm: 95}
  gear: {teeth: 106, bore_diameter_mm: 280}
  solver: slicing

cases:
  # The contact-line paper, by slicing.
  - group: helix angle
    sweep:
      helix_angle_deg: [14, 15, 16, 17, 18, 19, 20, 21, 22, 23, 24, 25, 26, 27, 28,
                        29, 30, 31, 32, 33, 34, 35, 36, 37, 38, 39, 40, 41, 42]
  - group: addendum
    sweep:
      rack:
        - {addendum: 0.4, dedendum: 0.65}
        - {addendum: 0.5, dedendum: 0.75}
        - {addendum: 0.6, dedendum: 0.85}
        - {addendum: 0.65, dedendum: 0.9}
        - {addendum: 0.7, dedendum: 0.95}
        - {addendum: 0.8, dedendum: 1.05}
        - {addendum: 0.9, dedendum: 1.15}
        - {addendum: 1, dedendum: 1.25}
        - {addendum: 1.1, dedendum: 1.35}
        - {addendum: 1.2, dedendum: 1.45}
        - {addendum: 1.3, dedendum: 1.55}
        - {addendum: 1.35, dedendum: 1.6}
        - {addendum: 1.4, dedendum: 1.65}
  - group: face width
    sweep:
      face_width_mm: [52, 56, 60, 64, 67, 70, 73, 77, 82, 87, 92, 97, 101, 105, 109, 113, 118]
  - {group: pressure angle, sweep: {pressure_angle_deg: [16, 17, 18, 19, 20, 21, 22, 23, 24, 25, 26]}}

  # The contact-line paper, in 3D.
  - {name: 3D, group: helix angle, solver: fem-3d, sweep: {helix_angle_deg: [14, 20, 24, 31, 35, 42]}}
  - name: 3D
    group: addendum
    solver: fem-3d
    sweep:
      rack:
        - {addendum: 0.4, dedendum: 0.65}
        - {addendum: 0.65, dedendum: 0.9}
        - {addendum: 1, dedendum: 1.25}
        - {addendum: 1.4, dedendum: 1.65}
  - {name: 3D, group: face width, solver: fem-3d, sweep: {face_width_mm: [52, 70, 87, 118]}}
  - {name: 3D, group: pressure angle, solver: fem-3d, sweep: {pressure_angle_deg: [16, 26]}}
  - {name: 3D crowned, group: lead, solver: fem-3d, lead_crowning_um: 8, lead_mismatch_um: 20}

  # The relief paper: its two helical pairs, with the reliefs of its Table 4.
  - &low
    name: LCR
    group: relief
    solver: fem-3d
    helix_angle_deg: 15
    face_width_mm: 16
    torque_Nm: 100
    pinion: {teeth: 21, bore_diameter_mm: 48}
    gear: {teeth: 49, bore_diameter_mm: 120}
  - {<<: *low, name: LCR short relief, tip_relief: {amount_um: 50, length_mm: 0.6096}}
  - {<<: *low, name: LCR full relief, tip_relief: {amount_um: 50, length_mm: 1.524}}
  - &high
    name: HCR
    group: relief
    solver: fem-3d
    module_mm: 4.5
    helix_angle_deg: 13.5
    face_width_mm: 200
    torque_Nm: 600
    pinion: {teeth: 39, bore_diameter_mm: 85}
    gear: {teeth: 117, bore_diameter_mm: 265}
  - {<<: *high, name: HCR short relief, tip_relief: {amount_um: 50, length_mm: 0.6096}}
  - {<<: *high, name: HCR full relief, tip_relief: {amount_um: 50, length_mm: 1.524}}

  # The relief paper: its two spur pairs with relief, in plane FE.
  - &spur
    name: Model I
    group: spur relief
    solver: fem
    module_mm: 2
    helix_angle_deg: 0
    face_width_mm: 20
    torque_Nm: 150
    teeth: 30
    bore_diameter_mm: 30
    tip_relief: {amount_um: 32, length_mm: 0.96}
  - {<<: *spur, name: Model II, module_mm: 4, face_width_mm: 40, torque_Nm: 98, bore_diameter_mm: 60,
     tip_relief: {amount_um: 8, length_mm: 0.6}}

  # The transition from plane stress to plane strain: one spur pair at 300 N/mm, in 3D.
  - &plane {name: 0.5 modules wide, group: plane, solver: fem-3d, module_mm: 2, helix_angle_deg: 0,
            teeth: 30, bore_diameter_mm: 30, face_width_mm: 1, force_N: 300}
  - {<<: *plane, name: 2 modules wide, face_width_mm: 4, force_N: 1200}
  - {<<: *plane, name: 4 modules wide, face_width_mm: 8, force_N: 2400}
  - {<<: *plane, name: 7 modules wide, face_width_mm: 14, force_N: 4200}
  - {<<: *plane, name: 10 modules wide, face_width_mm: 20, force_N: 6000}
  - {<<: *plane, name: 15 modules wide, face_width_mm: 30, force_N: 9000}
  - {<<: *plane, name: 25 modules wide, face_width_mm: 50, force_N: 15000}
  - {<<: *plane, name: 36 modules wide, face_width_mm: 72, force_N: 21600}

  # The coupling between slices is fitted only to these cases, a Latin hypercube. The others test it.
  - &small
    {group: training, solver: fem-3d, module_mm: 2, name: T1, z1: 23, z2: 39, helix_angle_deg: 22, face_width_mm: 40, pressure_angle_deg: 23,
     pinion.bore_diameter_mm: 20, gear.bore_diameter_mm: 49, force_N: 4150}
  - {<<: *small, name: T2, z1: 38, z2: 70, helix_angle_deg: 37, face_width_mm: 9, pressure_angle_deg: 24,
     pinion.bore_diameter_mm: 41, gear.bore_diameter_mm: 70, force_N: 3080}
  - {<<: *small, name: T3, z1: 33, z2: 43, helix_angle_deg: 31, face_width_mm: 26, pressure_angle_deg: 22,
     pinion.bore_diameter_mm: 34, gear.bore_diameter_mm: 43, force_N: 9840, lead_crowning_um: 5}
  - {<<: *small, name: T4, z1: 20, z2: 44, helix_angle_deg: 5, face_width_mm: 16, pressure_angle_deg: 20,
     pinion.bore_diameter_mm: 14, gear.bore_diameter_mm: 40, force_N: 3780, lead_mismatch_um: 15}
  - {<<: *small, name: T5, z1: 26, z2: 39, helix_angle_deg: 15, face_width_mm: 31, pressure_angle_deg: 17,
     pinion.bore_diameter_mm: 33, gear.bore_diameter_mm: 28, force_N: 2900}
  - {<<: *small, name: T6, z1: 34, z2: 66, helix_angle_deg: 25, face_width_mm: 36, pressure_angle_deg: 17,
     pinion.bore_diameter_mm: 25, gear.bore_diameter_mm: 66, force_N: 10860}
  - {<<: *small, name: T7, z1: 22, z2: 44, helix_angle_deg: 17, face_width_mm: 7, pressure_angle_deg: 18,
     pinion.bore_diameter_mm: 21, gear.bore_diameter_mm: 35, force_N: 1370}
  - {<<: *small, name: T8, z1: 31, z2: 35, helix_angle_deg: 8, face_width_mm: 12, pressure_angle_deg: 22,
     pinion.bore_diameter_mm: 20, gear.bore_diameter_mm: 38, force_N: 3940, lead_crowning_um: 5}
  - {<<: *small, name: T9, z1: 25, z2: 26, helix_angle_deg: 14, face_width_mm: 33, pressure_angle_deg: 22,
     pinion.bore_diameter_mm: 19, gear.bore_diameter_mm: 25, force_N: 5930, lead_mismatch_um: 15}
  - {<<: *small, name: T10, z1: 29, z2: 51, helix_angle_deg: 19, face_width_mm: 7, pressure_angle_deg: 21,
     pinion.bore_diameter_mm: 35, gear.bore_diameter_mm: 37, force_N: 2570}
  - {<<: *small, name: T11, z1: 21, z2: 44, helix_angle_deg: 36, face_width_mm: 14, pressure_angle_deg: 19,
     pinion.bore_diameter_mm: 19, gear.bore_diameter_mm: 54, force_N: 1700}
  - {<<: *small, name: T12, z1: 35, z2: 74, helix_angle_deg: 13, face_width_mm: 10, pressure_angle_deg: 23,
     pinion.bore_diameter_mm: 37, gear.bore_diameter_mm: 51, force_N: 3110}
  - {<<: *small, name: T13, z1: 26, z2: 46, helix_angle_deg: 8, face_width_mm: 15, pressure_angle_deg: 20,
     pinion.bore_diameter_mm: 21, gear.bore_diameter_mm: 35, force_N: 3660, lead_crowning_um: 5}
  - {<<: *small, name: T14, z1: 32, z2: 40, helix_angle_deg: 24, face_width_mm: 23, pressure_angle_deg: 21,
     pinion.bore_diameter_mm: 38, gear.bore_diameter_mm: 48, force_N: 3150, lead_mismatch_um: 15}
  - {<<: *small, name: T15, z1: 19, z2: 28, helix_angle_deg: 32, face_width_mm: 21, pressure_angle_deg: 24,
     pinion.bore_diameter_mm: 20, gear.bore_diameter_mm: 42, force_N: 3570}
  - {<<: *small, name: T16, z1: 40, z2: 55, helix_angle_deg: 21, face_width_mm: 28, pressure_angle_deg: 19,
     pinion.bore_diameter_mm: 30, gear.bore_diameter_mm: 49, force_N: 10980}
  - {<<: *small, name: T17, z1: 39, z2: 61, helix_angle_deg: 27, face_width_mm: 9, pressure_angle_deg: 24,
     pinion.bore_diameter_mm: 57, gear.bore_diameter_mm: 44, force_N: 2480}
  - {<<: *small, name: T18, z1: 29, z2: 66, helix_angle_deg: 33, face_width_mm: 19, pressure_angle_deg: 20,
     pinion.bore_diameter_mm: 36, gear.bore_diameter_mm: 103, force_N: 4920, lead_crowning_um: 5}
  - {<<: *small, name: T19, z1: 36, z2: 59, helix_angle_deg: 29, face_width_mm: 13, pressure_angle_deg: 19,
     pinion.bore_diameter_mm: 26, gear.bore_diameter_mm: 72, force_N: 2030, lead_mismatch_um: 15}
  - {<<: *small, name: T20, z1: 42, z2: 48, helix_angle_deg: 11, face_width_mm: 6, pressure_angle_deg: 25,
     pinion.bore_diameter_mm: 30, gear.bore_diameter_mm: 36, force_N: 1310}
