"""
The load sharing of five planets
================================

Two of the five pins are out of place. The sun floats, and evens out a part of their errors. The
input is the example ``planetary``.
"""

import matplotlib.pyplot as plt

import gearstiff

stage = gearstiff.planetary(gearstiff.example("planetary"))
print(*stage.summary(), sep="\n")
stage.plot(plt.figure())

plt.show()
