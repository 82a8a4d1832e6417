"""
Extend the formula to a new angle and ratio
===========================================

The study ``new-angle`` adds pairs of 22.5° and 30°, and one of ratio 3, to the paper's reference
pair. The built-in formula ends at 28°, so the study also widens its range.
"""

import matplotlib.pyplot as plt

import gearstiff

run = gearstiff.run(gearstiff.example("new-angle"))
table = run.to_dataframe("formula_table")
print(table[["pressure_angle_deg", "gear_ratio", "A", "B", "Cz", "Calpha"]].round(4))

# %%
# Now try the refitted formula on a pair of 30° that the study did not contain.

pair = {
    "module_mm": 3,
    "pressure_angle_deg": 30,
    "face_width_mm": 30,
    "torque_Nm": 400,
    "pinion": {"teeth": 26, "bore_diameter_mm": 38},
    "gear": {"teeth": 41, "bore_diameter_mm": 60},
}
curves = {
    "Finite elements": gearstiff.curve(pair, "fem"),
    "The refitted formula": gearstiff.curve(
        pair, "extended", coefficients=run.folder / "coefficients.json"
    ),
}

_, axes = plt.subplots(figsize=(7, 4), layout="constrained")
for label, curve in curves.items():
    axes.plot(curve.position, curve.stiffness_N_per_m / 1e6, label=label)
axes.set(xlabel="Position (base pitches)", ylabel="Mesh stiffness (MN/m)")
axes.legend()

plt.show()
