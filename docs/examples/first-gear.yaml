name: first stage
module_mm: 3
pressure_angle_deg: 20
face_width_mm: 30
torque_Nm: 250
pinion: {teeth: 23, profile_shift: 0.2, bore_diameter_mm: 30}
gear: {teeth: 57, profile_shift: -0.2, bore_diameter_mm: 60}
