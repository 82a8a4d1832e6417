"""
The signal of a cracked tooth
=============================

A cracked tooth causes one impact in each revolution, which puts sidebands between the harmonics of
the mesh frequency. This is the signal that a recorder would take at 51.2 kHz. The input is the
example ``cracked``.
"""

import matplotlib.pyplot as plt

import gearstiff

motion = gearstiff.vibration(gearstiff.example("cracked"), 1500)
signal = motion.signal(sample_rate_Hz=51_200, revolutions=2)
signal.plot(plt.figure())

plt.show()
