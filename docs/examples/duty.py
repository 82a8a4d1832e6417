"""
Flank modifications for a duty cycle
====================================

The optimiser chooses the reliefs, crownings, slope and twist of a helical pair. It minimises the
transmission error over three loads, under limits on the stresses. The input is the example
``duty``.
"""

import matplotlib.pyplot as plt

import gearstiff

best = gearstiff.optimise(gearstiff.example("duty"))
best.plot(plt.figure())

for key, value in best.values.items():
    print(f"{key}: {value:.3g}")

plt.show()
