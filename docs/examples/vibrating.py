"""
Vibration over speed
====================

This sweeps the pinion's speed up and down through the resonance of the mesh. Where the teeth lose
contact, the two directions give different amplitudes. The input is the example ``vibrating``.
"""

import matplotlib.pyplot as plt
import numpy as np

import gearstiff

sweep = gearstiff.vibration(gearstiff.example("vibrating"), np.linspace(1000, 20_000, 200))
sweep.plot(plt.figure())

print(f"The mesh frequency meets the natural frequency at {sweep.resonance_rpm:.0f} rpm.")

plt.show()
