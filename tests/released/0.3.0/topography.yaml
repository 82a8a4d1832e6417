# A flank measured as a grid, one as a trace, and the slopes.
module_mm: 3
face_width_mm: 24
force_N: 6000
driver: gear
flank: coast
pinion: {teeth: 25, bore_diameter_mm: 32.5, topography: topography.csv, twist_um: 3}
gear: {teeth: 50, bore_diameter_mm: 65, profile_deviation: trace.csv, profile_slope_um: 2}
