"""
Regenerate the formula database
===============================

The built-in study ``paper`` meshes and solves the gears of the 1:1 formula paper, and fits the
coefficients A, B, Cz and Cα to the results. On the command line, this is ``gearstiff run paper``.
"""

import matplotlib.pyplot as plt

import gearstiff

run = gearstiff.run("paper")
run.plot(plt.figure())

# %%
# This is the table to cite. Each uncertainty is the half width of a 95 % interval.

table = run.to_dataframe("formula_table")
print(table[["pressure_angle_deg", "A", "B", "Calpha", "Calpha_uncertainty"]].round(4))

# %%
# A copy of this study's results comes with gearstiff. The new run must agree with it.

print("The runs agree:", gearstiff.verify(run.folder).passed)

plt.show()
