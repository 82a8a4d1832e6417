"""
The stiffness of a spur pair
============================

This solves the pair of the first tutorial by finite elements, at 100 positions of one mesh cycle.
Its input is the example ``first-gear``.
"""

import matplotlib.pyplot as plt

import gearstiff

curve = gearstiff.curve(gearstiff.example("first-gear"))
curve.plot(plt.figure())

# %%
# Every result can be turned into a table, and has a list of warnings.

print(curve.to_dataframe()[["stiffness_N_per_m", "transmission_error_um"]].describe().round(2))
print(*curve.warnings)

plt.show()
