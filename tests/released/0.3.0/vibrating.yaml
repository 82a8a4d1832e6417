module_mm: 3
face_width_mm: 24
force_N: 6000
speed_rpm: 6000
material: {density_kg_per_m3: 7850}
pinion: {teeth: 25, bore_diameter_mm: 32.5, inertia_kg_m2: 0.0006, thickness_allowance_mm: -0.1}
gear: {teeth: 50, bore_diameter_mm: 65, thickness_allowance_mm: -0.1}
