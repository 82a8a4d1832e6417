"""
The contact pattern of a pair on its shafts
===========================================

Shafts bend and twist, which moves the load to one end of the face. The contact pattern shows the
maximum pressure at each point of the flank. The input is the example ``on-shafts``.
"""

import matplotlib.pyplot as plt

import gearstiff

case = gearstiff.example("on-shafts")
gearstiff.contact_pattern(case).plot(plt.figure())

# %%
# The face load factor is the maximum load per unit width divided by its mean.

print(f"Face load factor: {gearstiff.curve(case, positions=20).face_load_factor:.2f}")

plt.show()
