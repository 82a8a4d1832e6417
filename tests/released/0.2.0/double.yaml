# A double helical pair.
module_mm: 2
helix_angle_deg: 28
face_width_mm: 19
double_helical: {gap_mm: 3}
tangential_force_N: 3000
pinion: {teeth: 19, bore_diameter_mm: 20, tooth_thickness_mm: 3.3}
gear: {teeth: 26, bore_diameter_mm: 24}
